package vrpfile

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestEveryFormatReadsAsItIsSaved(t *testing.T) {
	for _, name := range []string{"vrptw.vrp", "solomon.txt", "stops.csv", "fleet.json"} {
		text := sample(t, name)
		saved := map[string]string{
			"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
			"blank rows": strings.ReplaceAll(text, "\n", "\n\n"), "no last line end": strings.TrimSpace(text),
			"Ctrl-Z": text + "\x1a", "gzip": gzipped(t, text), "gzip with a mark": gzipped(t, "\ufeff"+text),
		}
		for how, code := range map[string]encoding.Encoding{
			"UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
			"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			"bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
			"bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
			"UTF-32":        utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		} {
			var err error
			saved[how], err = code.NewEncoder().String(text)
			require.NoError(t, err)
		}
		for how, content := range saved {
			assert.Equal(t, mustRead(t, text).Instance, mustRead(t, content).Instance, "%s as %s", name, how)
		}
	}
}

func TestStrayByteLeavesOtherAccentsAlone(t *testing.T) {
	f := mustRead(t, "name,x,y\nKüche,0,0\nCaf\xe9,1,1\n")
	assert.Equal(t, "Küche", f.Instance.Nodes[0].ID)
	assert.Equal(t, "Café", f.Instance.Nodes[1].ID)
	assert.Contains(t, strings.Join(f.Notes, "\n"), "Windows-1252")
}

func TestByteLimit(t *testing.T) {
	const limit = 1000
	for size, want := range map[int]error{limit: nil, limit + 1: ErrTooLarge} {
		text := strings.Repeat("x", size)
		for _, content := range []string{text, gzipped(t, text)} {
			_, err := decode(strings.NewReader(content), limit)
			assert.ErrorIs(t, err, want)
		}
	}
}

func TestWhatIsNotText(t *testing.T) {
	for content, cause := range map[string]string{
		" \n":                         "empty",
		"NAME : a\nTYPE\x00":          "line 2: a NUL byte",
		"PK\x03\x04sheet":             "the workbook is damaged",
		"\xd0\xcf\x11\xe0":            "save the sheet as CSV",
		gzipped(t, smallVRPLIB)[:100]: "unpacking gzip",
	} {
		assert.ErrorContains(t, readInstance(content), cause)
	}
}
