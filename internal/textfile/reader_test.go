package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"marked UTF-8":      unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"unmarked UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"unmarked UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":          utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	}
	for _, want := range []string{"é", "Café – 5 €\r\n", strings.Repeat("plain,", 20_000) + strings.Repeat("Müller €", 2000)} {
		for name, encoding := range encodings {
			saved, err := encoding.NewEncoder().String(want)
			if err != nil {
				t.Fatal(err)
			}
			for _, source := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
				reader := NewReader(source)
				got, err := io.ReadAll(reader)
				if err != nil || string(got) != want || reader.Guessed() != (name == "Windows-1252") {
					t.Errorf("%s: got %.30q, %v, guessed %v; want %.30q", name, got, err, reader.Guessed(), want)
				}
			}
		}
	}
}

func TestBrokenUTF8IsNotGuessedAt(t *testing.T) {
	_, mixed := io.ReadAll(NewReader(strings.NewReader("Café\nCaf\xe9\n")))
	_, marked := io.ReadAll(NewReader(strings.NewReader("\uFEFFa\nCaf\xe9\n")))
	_, strict := Decode([]byte("a\nCaf\xe9"))
	for _, err := range []error{mixed, marked, strict} {
		if got, ok := errors.AsType[*EncodingError](err); !ok || *got != (EncodingError{Line: 2, Byte: 0xE9}) {
			t.Errorf("got %v, want the byte 0xE9 on line 2", err)
		}
	}
}

func TestAnEarlyReadErrorIsKept(t *testing.T) {
	if _, err := io.ReadAll(NewReader(iotest.TimeoutReader(strings.NewReader("ab")))); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("got %v", err)
	}
}
