package vrpfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errOtherArchive = fmt.Errorf("of workbooks and archives, only .xlsx without a password is read, and others are %w: "+
	"save the sheet as CSV or .xlsx, or unpack the file", ErrUnsupported)

// decode reads a file that can only be text.
func decode(r io.Reader, limit int64) (string, error) {
	data, err := unpack(r, limit)
	if err != nil {
		return "", err
	}
	if isZip(data) {
		return "", fmt.Errorf("a workbook or an archive is %w here: a solution is read from .sol text or from JSON", ErrUnsupported)
	}
	text, _, err := decodeText(data)
	return text, err
}

// unpack returns the input's bytes, after any gzip.
func unpack(r io.Reader, limit int64) ([]byte, error) {
	data, err := readAtMost(r, limit)
	if err == nil && bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if data, err = gunzip(data, limit); err != nil {
			return nil, fmt.Errorf("unpacking gzip: %w", err)
		}
	}
	return data, err
}

func isZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// decodeText is the one door for text. Whatever the encoding and line ends, it
// returns UTF-8 whose lines end in "\n", and whether it had to guess at a code page.
func decodeText(data []byte) (text string, guessed bool, err error) {
	if bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) { // .xls, or .xlsx with a password
		return "", false, errOtherArchive
	}
	if from := encodingOf(data); from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", false, fmt.Errorf("decoding text: %w", err)
		}
	}
	if guessed = !utf8.Valid(data); guessed {
		data = fromWindows1252(data)
	}
	text = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a") // DOS ends files with Ctrl-Z
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", false, errorAt(1+strings.Count(text[:at], "\n"), "a NUL byte: the file is damaged, or is not text")
	}
	if strings.TrimSpace(text) == "" {
		return "", false, errors.New("the file is empty")
	}
	return text, guessed, nil
}

func readAtMost(r io.Reader, limit int64) ([]byte, error) {
	var buffer bytes.Buffer
	size, err := buffer.ReadFrom(io.LimitReader(r, limit))
	if err != nil {
		return nil, err
	}
	if size == limit {
		if more, _ := io.CopyN(io.Discard, r, 1); more > 0 {
			return nil, fmt.Errorf("%w: the limit is %d bytes", ErrTooLarge, limit)
		}
	}
	return buffer.Bytes(), nil
}

// gunzip unpacks twice, first only to measure, so that a small file which
// swells past the limit is refused without filling memory.
func gunzip(data []byte, limit int64) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(io.Discard, io.LimitReader(r, limit+1))
	if err != nil {
		return nil, err
	}
	if size > limit {
		return nil, fmt.Errorf("%w: the limit is %d bytes", ErrTooLarge, limit)
	}
	if err := r.Reset(bytes.NewReader(data)); err != nil {
		return nil, err
	}
	plain := make([]byte, size)
	_, err = io.ReadFull(r, plain)
	return plain, err
}

// encodingOf returns nil for text whose ASCII characters take one byte.
func encodingOf(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
	var zeros [2]int
	head := data[:min(len(data), 256)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// fromWindows1252 converts only the bytes that are not UTF-8, so that one stray
// byte does not garble every other accent in the file.
func fromWindows1252(data []byte) []byte {
	converted := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		converted, data = utf8.AppendRune(converted, r), data[size:]
	}
	return converted
}
