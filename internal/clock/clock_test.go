package clock

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"8:30": "08:30:00", " 08:30:15 ": "08:30:15", "8:30 PM": "20:30:00", "8p.m.": "20:00:00",
		"12:10 am": "00:10:00", "12 pm": "12:00:00", "26:00": "26:00:00",
	} {
		since, ok := Parse(text)
		assert.True(t, ok, text)
		assert.Equal(t, want, Format(In(since, time.Minute), time.Minute))
	}
	for _, text := range []string{"", "8", "8.30", "8:3", "8:60", "13:00 pm", "-1:00", "noon"} {
		_, ok := Parse(text)
		assert.False(t, ok, text)
	}
}

func TestFormatCarriesRoundedSeconds(t *testing.T) {
	assert.Equal(t, "09:00:00", Format(8.99999, time.Hour))
}
