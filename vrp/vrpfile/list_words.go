package vrpfile

import (
	"regexp"
	"slices"
	"strings"
)

// wordSet is a group of words that play the same part in a heading.
type wordSet map[string]bool

var headingVocabulary = wordSet{}

func newWordSet(words string) wordSet {
	set := wordSet{}
	for _, word := range strings.Fields(words) {
		set[word], headingVocabulary[word] = true, true
	}
	return set
}

var (
	openingWords  = newWordSet("start starts begin begins from earliest early later open opens opening ready after")
	closingWords  = newWordSet("end ends to until till latest late earlier close closes closing due deadline before by finish cutoff")
	negatingWords = newWordSet("not no")
	// prepositions may as well lead to a customer's number as to a time.
	prepositions = newWordSet("from to by")
	windowWords  = newWordSet("window windows slot timeslot tw appointment hours")
	dateWords    = newWordSet("date day")
	// visitWords say what a time is the time of.
	visitWords = newWordSet("delivery deliver pickup collection service visit stop dropoff drop off arrival arrive customer " +
		"requested promised preferred scheduled time times datetime timestamp hour at than of local utc unix epoch ts dt 1 2 3")
	// recordWords mark a time that is no wish of the customer's.
	recordWords = newWordSet("created updated modified actual completed eta departure booked placed received ordered last previous " +
		"contract valid invoice payment subscription shift driver vehicle route trip break lunch")
	stayWords = newWordSet("service dwell unload unloading handling stop visit site onsite stay drop")
	spanWords = newWordSet("time duration length minutes mins min seconds secs sec s")

	weightWords = newWordSet("weight weights wt mass kg kgs kilos kilograms lb lbs pounds tonnes tons")
	volumeWords = newWordSet("volume volumes vol cube cubic m3 cbm cuft ft3 litres liters gallons")
	pieceWords  = newWordSet("pallets parcels packages boxes cases crates cartons totes bags pieces pcs items units bottles kegs " +
		"cages containers passengers seats ldm")
	amountWords  = newWordSet("demand demands quantity qty load loads count")
	collectWords = newWordSet("pickup pickups pick collect collection collections return returns")
	cargoWords   = newWordSet("delivery deliveries deliver drop order shipment cargo parcel package total gross up in of no num number amount")
	// notCargoWords mark a number that is no stop's load.
	notCargoWords = newWordSet("max maximum capacity limit vehicle truck van unit per price cost value id type class")

	latitudeWords  = newWordSet("lat latitude")
	longitudeWords = newWordSet("lon lng long longitude")
	// elsewhereWords mark a place that is not the stop.
	elsewhereWords = newWordSet("depot warehouse hub origin source from start pickup driver vehicle")
	thingWords     = newWordSet("order job task shipment delivery stop customer client site store location place point node")
	numberWords    = newWordSet("id no nr num number ref reference code")
	nameWords      = newWordSet("name")
	kindWords      = newWordSet("type kind")
	skillWords     = newWordSet("skill skills")
	needWords      = newWordSet("required requires req need needs needed")
	priorityWords  = newWordSet("priority")
	vehicleWords   = newWordSet("vehicle van truck driver")

	wordPattern = regexp.MustCompile(`(?i:m3|ft3)|\p{Lu}+\p{Ll}*|[\p{Ll}\p{Lo}\pM]+|\d+`)
)

// headingWords are the words of a heading, in lower case.
type headingWords []string

// readWords splits delivery_start, deliveryStart and DELIVERYSTART alike.
func readWords(heading string) headingWords {
	const longest = 100
	if len(heading) > longest {
		return nil
	}
	var words headingWords
	for _, word := range wordPattern.FindAllString(strings.ReplaceAll(heading, "³", "3"), -1) {
		word = strings.ToLower(word)
		if parts := splitCompound(word); parts != nil {
			words = append(words, parts...)
		} else {
			words = append(words, word)
		}
	}
	return words
}

// splitCompound returns the known words that make up word, or nil. Short ones
// are left out, or "today" would be the end of a window.
func splitCompound(word string) []string {
	if headingVocabulary[word] {
		return []string{word}
	}
	for at := len(word) - 2; at >= 2; at-- {
		if first := word[:at]; headingVocabulary[first] && (at > 2 || first == "tw") {
			if rest := splitCompound(word[at:]); rest != nil {
				return append([]string{first}, rest...)
			}
			return nil
		}
	}
	return nil
}

func inAny(word string, sets []wordSet) bool {
	return slices.ContainsFunc(sets, func(set wordSet) bool { return set[word] })
}

func (w headingWords) any(sets ...wordSet) bool {
	return slices.ContainsFunc(w, func(word string) bool { return inAny(word, sets) })
}

// without returns the words that are in none of the sets.
func (w headingWords) without(sets ...wordSet) headingWords {
	return slices.DeleteFunc(slices.Clone(w), func(word string) bool { return inAny(word, sets) })
}

func (w headingWords) only(sets ...wordSet) bool { return len(w.without(sets...)) == 0 }

// bounds reports whether the heading has a word such as "start" or "deadline", and not just "to".
func (w headingWords) bounds() bool { return w.without(prepositions).any(openingWords, closingWords) }

// isRecord reports whether a heading is that of a time when something happened, such as exported_at.
func (w headingWords) isRecord() bool {
	past := func(word string) bool { return strings.HasSuffix(word, "ed") && !visitWords[word] }
	return w.any(recordWords) || slices.ContainsFunc(w, past) || slices.Contains(w, "order") || slices.Contains(w, "arrival")
}

// repeats reports whether the heading is that of a second or later window.
func (w headingWords) repeats() bool {
	return slices.ContainsFunc(w, func(word string) bool { return word == "second" || len(word) == 1 && word > "1" && word <= "9" })
}

// role returns what a heading suggests. The cells must bear it out.
func (w headingWords) role() role {
	if c := w.coordinate(); c != "" {
		return role{column: c}
	}
	if c := w.timing(); c != "" {
		return role{column: c}
	}
	if r := w.cargo(); r.column != "" {
		return r
	}
	switch {
	case w.any(skillWords) && w.only(skillWords, needWords, thingWords, vehicleWords):
		return role{column: columnSkills}
	case w.any(priorityWords) && w.only(priorityWords, thingWords):
		return role{column: columnPriority}
	case w.any(kindWords) && w.only(kindWords, thingWords):
		return role{column: columnKind}
	case len(w) > 0 && w.only(thingWords, numberWords):
		return role{column: columnID}
	case w.any(nameWords) && w.only(nameWords, thingWords):
		return role{column: columnName}
	}
	return role{}
}

// holdsPosition reports whether the heading is that of latitude and longitude in one cell.
func (w headingWords) holdsPosition() bool {
	return w.any(latitudeWords) && w.any(longitudeWords) && len(w.without(latitudeWords, longitudeWords, thingWords)) <= 1 && !w.any(elsewhereWords)
}

func (w headingWords) coordinate() column {
	planar := func(axis string) bool {
		rest := w.without(thingWords)
		return slices.Contains(rest, axis) && (len(rest) == 1 || len(rest) == 2 && slices.ContainsFunc(rest, func(word string) bool {
			return strings.HasPrefix(word, "coord") || strings.HasPrefix(word, "pos")
		}))
	}
	switch {
	case w.any(latitudeWords) && w.any(longitudeWords):
	case w.any(latitudeWords):
		return columnLat
	case w.any(longitudeWords):
		return columnLon
	case planar("x"):
		return columnX
	case planar("y"):
		return columnY
	}
	return ""
}

func (w headingWords) timing() column {
	opens, closes := w.any(openingWords), w.any(closingWords)
	if w.any(negatingWords) {
		opens, closes = closes, opens
	}
	switch {
	case w.any(recordWords, weightWords, volumeWords, pieceWords, amountWords):
	case opens && !closes:
		return columnEarliest
	case closes && !opens:
		return columnLatest
	case opens, w.any(windowWords):
		return columnWindow
	case w.any(dateWords) && w.only(dateWords, visitWords):
		return columnDate
	case w.any(stayWords) && w.any(spanWords) && len(w.without(stayWords, spanWords, visitWords)) <= 1:
		return columnService
	}
	return ""
}

func (w headingWords) cargo() role {
	r := role{column: columnDelivery}
	if w.any(collectWords) {
		r.column = columnPickup
	}
	// What is left tells "frozen pallets" from "pallets", and "demand 2" from "demand".
	name := w.without(weightWords, volumeWords, amountWords, collectWords, cargoWords)
	switch {
	case w.any(notCargoWords):
		return role{}
	case w.any(weightWords):
		name = append(name, "weight")
	case w.any(volumeWords):
		name = append(name, "volume")
	case w.any(pieceWords):
	case slices.Equal(name, headingWords{"pallet"}):
		name = headingWords{"pallets"}
	case len(name) == 1 && isDigit(name[0][0]) && (w.any(amountWords, collectWords) || w[0] == "delivery"):
		name = headingWords{"load" + name[0]}
	case w.any(amountWords) && len(name) == 0 && slices.Contains(w, "count"):
		name = w
	case w.any(amountWords) && !slices.Contains(w, "count"):
	case len(w) == 2 && w[1] == "amount" && (w[0] == "delivery" || r.column == columnPickup):
	default:
		return role{}
	}
	r.load = strings.Join(name, "_")
	return r
}
