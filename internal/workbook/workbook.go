// Package workbook reads the sheets of an Excel workbook as rows of text, and
// writes tables as workbooks. It alone imports the spreadsheet library.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

var (
	// ErrTooLarge marks a workbook that unpacks past its limit, or a sheet with too many cells.
	ErrTooLarge = errors.New("too large")
	// ErrNotWorkbook marks a zip archive that is not an .xlsx file.
	ErrNotWorkbook = errors.New("not an Excel workbook")
)

// Book is an open workbook. It is held in memory, and needs no closing.
type Book struct {
	file     *excelize.File
	from1904 bool
	formats  map[int]numberFormat // by style
}

// Sheet names one of a workbook's sheets.
type Sheet struct {
	Name   string
	Hidden bool
	part   string // its XML in the archive
}

// Open reads a workbook whose parts together unpack to at most limit bytes.
func Open(data []byte, limit int64) (book *Book, err error) {
	defer contain(&err)
	if err := checkArchive(data, limit); err != nil {
		return nil, err
	}
	// With both limits alike, the library writes no temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, damaged(err)
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	return &Book{file: file, from1904: properties.Date1904 != nil && *properties.Date1904, formats: map[int]numberFormat{}}, nil
}

// checkArchive needs only the directory, since archive/zip refuses a part that is longer than that says.
func checkArchive(data []byte, limit int64) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	left := uint64(limit)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return fmt.Errorf("the workbook is %w: the limit is %d bytes, unpacked", ErrTooLarge, limit)
		}
		left -= part.UncompressedSize64
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml") }) {
		return ErrNotWorkbook
	}
	return nil
}

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged: %w", cause) }

// contain makes an error of the library's panic on a damaged file.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}

// part returns a file of the archive, or nil.
func (b *Book) part(name string) []byte {
	stored, _ := b.file.Pkg.Load(name)
	data, _ := stored.([]byte)
	return data
}

// Sheets lists the sheets that have cells, in order.
func (b *Book) Sheets() (sheets []Sheet, err error) {
	defer contain(&err)
	var relations struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := xml.Unmarshal(b.part("xl/_rels/workbook.xml.rels"), &relations); err != nil {
		return nil, damaged(err)
	}
	parts := map[string]string{}
	for _, relation := range relations.List {
		target := strings.ReplaceAll(relation.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join("/xl", target)
		}
		if path.Base(relation.Type) == "worksheet" {
			parts[relation.ID] = target[1:]
		}
	}
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		if part, ok := parts[sheet.ID]; ok {
			sheets = append(sheets, Sheet{sheet.Name, sheet.State != "" && sheet.State != "visible", part})
		}
	}
	if len(sheets) == 0 {
		return nil, errors.New("the workbook has no sheet")
	}
	return sheets, nil
}
