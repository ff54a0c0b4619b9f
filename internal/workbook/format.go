package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// numberFormat is what a cell's format says its number is. The zero value is a plain number.
type numberFormat struct {
	date, time bool
	digits     int // 00000 pads an id or a postcode with zeros
}

var (
	literals     = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	elapsedCodes = regexp.MustCompile(`\[(h+|m+|s+)\]`)
)

func (b *Book) format(style int) numberFormat {
	format, known := b.formats[style]
	if known {
		return format
	}
	// A style that the workbook lacks leaves a number plain.
	if s, err := b.file.GetStyle(style); err == nil && s.CustomNumFmt != nil {
		format = customFormat(*s.CustomNumFmt)
	} else if err == nil {
		format = builtInFormat(s.NumFmt)
	}
	b.formats[style] = format
	return format
}

// builtInFormat follows ECMA-376, part 1, 18.8.30. Those from 27 to 36 and from 50 are East Asian.
func builtInFormat(id int) numberFormat {
	within := func(low, high int) bool { return low <= id && id <= high }
	return numberFormat{
		date: within(14, 17) || id == 22 || within(27, 31) || within(34, 36) || within(50, 58),
		time: within(18, 22) || within(32, 33) || within(45, 47),
	}
}

func customFormat(code string) numberFormat {
	code = strings.ToLower(code)
	if len(code) > 1 && strings.Trim(code, "0") == "" {
		return numberFormat{digits: min(len(code), 30)}
	}
	elapsed := elapsedCodes.MatchString(code)
	code, _, _ = strings.Cut(literals.ReplaceAllString(code, ""), ";")
	return numberFormat{date: strings.ContainsAny(code, "yd"), time: elapsed || strings.ContainsAny(code, "hs")}
}

// text writes a cell's raw value for what it is.
func (f numberFormat) text(raw string, from1904 bool) string {
	const secondsInDay, year10000, daysInYear = 24 * 60 * 60, 2958466, 366
	days, err := strconv.ParseFloat(raw, 64)
	seconds := int64(math.Round(days * secondsInDay))
	switch {
	case err != nil, !(days >= 0):
		return raw
	case f.digits > 0 && days == math.Trunc(days):
		return fmt.Sprintf("%0*.0f", f.digits, days)
	case f.digits > 0, days >= year10000:
		return raw
	case days < daysInYear: // nobody plans for 1900
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	midnight, err := excelize.ExcelDateToTime(float64(seconds/secondsInDay), from1904)
	if err != nil {
		return raw
	}
	if seconds%secondsInDay == 0 && !f.time {
		return midnight.Format(time.DateOnly)
	}
	return midnight.Add(time.Duration(seconds%secondsInDay) * time.Second).Format(time.DateTime)
}
