package vrpfile

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tensorvrp/tensorvrp/internal/workbook"
	"github.com/tensorvrp/tensorvrp/vrp"
)

// repacked returns a zip archive with each part passed through change.
func repacked(tb testing.TB, archive string, change func(name, content string) string) string {
	tb.Helper()
	r, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	require.NoError(tb, err)
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, part := range r.File {
		from, err := part.Open()
		require.NoError(tb, err)
		content, err := io.ReadAll(from)
		require.NoError(tb, err)
		to, err := w.CreateHeader(&zip.FileHeader{Name: part.Name})
		require.NoError(tb, err)
		_, err = io.WriteString(to, change(part.Name, string(content)))
		require.NoError(tb, err)
	}
	require.NoError(tb, w.Close())
	return packed.String()
}

const mondaySheet = "xl/worksheets/sheet3.xml"

// withMonday returns the sample workbook with its sheet of orders changed.
func withMonday(tb testing.TB, change func(string) string) string {
	tb.Helper()
	return repacked(tb, sample(tb, "lists/orders.xlsx"), func(name, content string) string {
		if name == mondaySheet {
			return change(content)
		}
		return content
	})
}

func TestWorkbookCellsAreReadForWhatTheyAre(t *testing.T) {
	for _, name := range []string{"lists/orders.xlsx", "lists/orders-1904.xlsx"} {
		f := readWith(t, sample(t, name), carrying(2000))
		assert.Equal(t, []vrp.Node{
			{ID: "depot", X: 11.5, Y: 48.1, Window: between(480, 2880)},
			{ID: "0007", X: 11.5, Y: 48.2125, Delivery: 1200.125, Service: 10, Window: between(550, 600)},
			{ID: "=b", X: 11.5, Y: 48, Delivery: 6, Service: 5, Window: between(550, 2040)},
		}, f.Instance.Nodes, name)
		assert.Equal(t, time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC), f.Origin)
		assert.Contains(t, f.Notes, `the sheet "Monday" is read; --sheet picks another that holds orders: "Tuesday"`)
	}
	for _, sheet := range []string{"tuesday", "4"} {
		f := readWith(t, sample(t, "lists/orders.xlsx"), Options{List: ListOptions{Sheet: sheet}})
		assert.Equal(t, between(22.5*60, 26*60), f.Instance.Nodes[1].Window)
		assert.Contains(t, notesOf(f), "hidden")
	}
}

func TestWorkbookRefusals(t *testing.T) {
	require.ErrorContains(t, readerWith(Options{List: ListOptions{Sheet: "Friday"}})(sample(t, "lists/orders.xlsx")), `has "Read me", "Old", "Monday"`)
	require.ErrorContains(t, readerWith(Options{List: ListOptions{Sheet: "Monday"}})(smallCSV), "this is not one")
	require.ErrorContains(t, readInstance(sample(t, "lists/uncalculated.xlsx")), `line 3: delivery "`+workbook.Uncalculated)
	for cause, change := range map[string]func(string) string{
		`line 5: sheet "Monday": latitude "#N/A"`: func(xml string) string { return edited(t, xml, "><v>48.2125<", ` t="e"><v>#N/A<`) },
		"unexpected EOF":          func(xml string) string { return strings.Split(xml, `<row r="6"`)[0] },
		"row 99999999999 follows": func(xml string) string { return edited(t, xml, `<row r="6"`, `<row r="99999999999"`) },
		"damaged":                 func(xml string) string { return edited(t, xml, `t="s"><v>`, `t="s"><v>-`) },
	} {
		require.ErrorContains(t, readInstance(withMonday(t, change)), cause)
	}
}

func TestOtherArchivesAndSwellingWorkbooksAreRefused(t *testing.T) {
	archive := func(size uint64) string {
		var packed bytes.Buffer
		w := zip.NewWriter(&packed)
		_, err := w.CreateRaw(&zip.FileHeader{Name: mondaySheet, Method: zip.Deflate, UncompressedSize64: size})
		require.NoError(t, err)
		require.NoError(t, w.Close())
		return packed.String()
	}
	require.ErrorIs(t, readInstance(archive(MaxWorkbookBytes+1)), ErrTooLarge)
	require.ErrorIs(t, readInstance(archive(0)), ErrUnsupported)
}

func TestScheduleAsAWorkbook(t *testing.T) {
	f := readWith(t, "id,x,y,window\ndepot,0,0,2026-03-02 08:00-17:00\n=1+1,10,0,\n007,1,1,\n", Options{})
	packed := written(t, f, routes(route(0, 1)), XLSX)
	book, sheets, err := openWorkbook([]byte(packed))
	require.NoError(t, err)
	rows, err := book.Rows(sheets[0], 0)
	require.NoError(t, err)
	require.Len(t, rows, 5)
	assert.Equal(t, []string{"1", "0", "1", "=1+1", "495", "0", "0", "495", "0", "2026-03-02 08:15:00", "2026-03-02 08:15:00"}, rows[2].Cells)
	assert.Equal(t, "007", rows[4].Cells[3])
	assert.Contains(t, rows[4].Cells[11], vrp.ReasonOmitted)
	repacked(t, packed, func(name, content string) string {
		if strings.HasSuffix(name, "sheet1.xml") {
			assert.NotContains(t, content, "<f>")
			assert.Contains(t, content, "<v>46083.34375</v>", "a time is a number that a spreadsheet can reckon with")
		}
		return content
	})
}

// FuzzWorkbook changes a sheet's XML, since a changed archive only fails its checksum.
func FuzzWorkbook(f *testing.F) {
	withMonday(f, func(xml string) string {
		f.Add(xml)
		return xml
	})
	f.Fuzz(func(t *testing.T, xml string) {
		if err := readInstance(withMonday(t, func(string) string { return xml })); err != nil {
			require.ErrorAs(t, err, new(*ParseError))
			require.NotRegexp(t, `runtime error: (invalid memory|slice bounds|makeslice)`, err.Error())
		}
	})
}
