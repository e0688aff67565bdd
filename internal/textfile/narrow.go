package textfile

import (
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

type charset int

const (
	undecided charset = iota
	utf8Only
	windows1252
)

// EncodingError is a byte that cannot stand in a UTF-8 file.
type EncodingError struct {
	Line int
	Byte byte
}

func (e *EncodingError) Error() string {
	return fmt.Sprintf("line %d: the byte 0x%02X is not UTF-8; save the file as UTF-8", e.Line, e.Byte)
}

// narrowDecoder decodes the two encodings that agree on ASCII.
type narrowDecoder struct {
	transform.NopResetter
	charset  charset
	newlines int
}

func (d *narrowDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if b := src[read]; b < utf8.RuneSelf {
			if b == '\n' {
				d.newlines++
			}
			dst[written] = b
			written, read = written+1, read+1
			continue
		}
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size, err := d.decode(src[read:])
		if err != nil {
			return written, read, err
		}
		written, read = written+utf8.EncodeRune(dst[written:], r), read+size
	}
	return written, read, nil
}

// decode reads one character outside ASCII.
func (d *narrowDecoder) decode(src []byte) (r rune, size int, err error) {
	r, size = utf8.DecodeRune(src)
	switch valid := size > 1; {
	case valid && d.charset != windows1252:
		d.charset = utf8Only
		return r, size, nil
	case d.charset == utf8Only:
		return 0, 0, &EncodingError{Line: d.newlines + 1, Byte: src[0]}
	}
	d.charset = windows1252
	return charmap.Windows1252.DecodeByte(src[0]), 1, nil
}
