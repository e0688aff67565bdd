// Package textfile reads text as editors and spreadsheets save it, and writes
// files so that a failure leaves no half of one behind.
package textfile

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Reader turns a stream of UTF-8, UTF-16, UTF-32 or Windows-1252 into UTF-8
// without a byte-order mark. Line endings are left as they are.
//
// Where there is no mark, the first character outside ASCII decides between UTF-8
// and Windows-1252. A file that then breaks its UTF-8 is an error.
type Reader struct {
	io.Reader
	narrow narrowDecoder
}

// NewReader reads the first bytes of r to find its encoding.
func NewReader(r io.Reader) *Reader { return newReader(r, undecided) }

// Guessed reports whether the text read so far was taken for Windows-1252. No file
// says that it is, so the user deserves to be told.
func (r *Reader) Guessed() bool { return r.narrow.charset == windows1252 }

// Decode returns a whole file as UTF-8 without a mark. It never guesses a code
// page: it suits formats such as YAML and JSON, which are Unicode by definition.
func Decode(data []byte) ([]byte, error) {
	return io.ReadAll(newReader(bytes.NewReader(data), utf8Only))
}

func newReader(r io.Reader, unmarked charset) *Reader {
	buffered := bufio.NewReaderSize(r, 64<<10)
	head, err := buffered.Peek(4)
	var source io.Reader = buffered
	if err != nil { // Peek reports an error only once
		source = io.MultiReader(bytes.NewReader(head), failingReader{err})
	}
	text := &Reader{narrow: narrowDecoder{charset: unmarked}}
	if wide := wideEncoding(head); wide != nil {
		text.Reader = wide.NewDecoder().Reader(source)
		return text
	}
	if mark := "\uFEFF"; bytes.HasPrefix(head, []byte(mark)) {
		_, _ = io.CopyN(io.Discard, source, int64(len(mark))) // already buffered
		text.narrow.charset = utf8Only
	}
	text.Reader = transform.NewReader(source, &text.narrow)
	return text
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and unmarked UTF-16 by the
// zero half of its first character.
func wideEncoding(head []byte) encoding.Encoding {
	begins := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case begins("\xFF\xFE\x00\x00"), begins("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case begins("\xFF\xFE"), begins("\xFE\xFF"), len(head) >= 2 && head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(head) >= 2 && head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
