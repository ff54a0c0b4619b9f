package clock

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDatesAreAnsweredAsTheyWereWritten(t *testing.T) {
	const nine = "2026-03-14T09:00:00Z"
	for text, want := range map[string][2]string{
		"2026-03-14 09:00":            {nine, "2026-03-14 09:00:00"},
		"2026-03-14T09:00:00.000Z":    {nine, "2026-03-14T09:00:00Z"},
		"2026-03-14T10:00:00+01:00":   {nine, "2026-03-14T10:00:00+01:00"},
		"2026-03-14 04:00:00-05":      {nine, "2026-03-14 04:00:00-05:00"},
		"2026-03-14 14:30 +0530":      {nine, "2026-03-14 14:30:00+05:30"},
		"2026/3/14 9:00":              {nine, "2026/03/14 09:00:00"},
		"14.03.2026 09:00":            {nine, "14.03.2026 09:00:00"},
		"3/14/26 9:00 AM":             {nine, "03/14/26 09:00:00"},
		"14-03-2026 09:00":            {nine, "14-03-2026 09:00:00"},
		"Sat, 14 Mar 2026 09:00 GMT":  {nine, "14 Mar 2026 09:00:00Z"},
		"March 14, 2026, 9:00:00 a.m": {nine, "March 14, 2026 09:00:00"},
	} {
		d, ok := ParseDate(text)
		require.True(t, ok, text)
		midnight, exists := d.Midnight("", time.UTC)
		require.True(t, exists, text)
		at := midnight.Add(d.Since)
		assert.Equal(t, want, [2]string{at.UTC().Format(time.RFC3339), FormatDate(at, d.Layout(""))}, text)
	}
	for _, text := range []string{"09:00", "1.250.000", "2026-03-14 9", "2026-03-14 09:00 CET", "2026-03-14 09:61", "26-03-14 09:00", "1721638800"} {
		_, ok := ParseDate(text)
		assert.False(t, ok, text)
	}
}

func TestCutDatedRange(t *testing.T) {
	for text, want := range map[string][2]string{
		"2026-03-02 09:00-12:00":                        {"2026-03-02 09:00", "12:00"},
		"2026-03-02 09:00-2026-03-03 12:00":             {"2026-03-02 09:00", "2026-03-03 12:00"},
		"2026-03-02T09:00-05:00/2026-03-02T12:00-05:00": {"2026-03-02T09:00-05:00", "2026-03-02T12:00-05:00"},
		"14/03/2026 9:00 to 15/03/2026 9:00":            {"14/03/2026 9:00", "15/03/2026 9:00"},
		"2026-03-02":                                    {"2026-03-02", "2026-03-02"},
	} {
		from, to, ok := CutRange(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, [2]string{from, to})
	}
}

func FuzzDate(f *testing.F) {
	for _, seed := range []string{"2026-03-14T10:00:00.5+01:00", "3/14/26 9:00 AM", "14 March 2026", "2026-03-02 09:00-12:00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		CutRange(text)
		d, ok := ParseDate(text)
		midnight, exists := d.Midnight(DayFirst, time.UTC)
		if !ok || !exists || d.Since >= 24*time.Hour {
			return
		}
		at := midnight.Add(d.Since).Truncate(time.Second)
		again, ok := ParseDate(FormatDate(at, d.Layout(DayFirst)))
		require.True(t, ok)
		midnight, _ = again.Midnight(DayFirst, time.UTC)
		require.True(t, at.Equal(midnight.Add(again.Since)))
	})
}
