package source

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/restockd/restock/internal/textfile"
)

// MaxBytes limits the files that are held in memory whole: matrices, instances and
// solutions.
const MaxBytes = 256 << 20

// Text returns the whole file as UTF-8, with \n for every kind of line end.
func (f *File) Text() ([]byte, error) {
	text, err := io.ReadAll(textfile.NewReader(f.Reader()))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Path, err)
	}
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return Unfence(text), nil
}

// Unfence removes the code fence around text that was copied from a chat or a README.
// The lines keep their numbers.
func Unfence(text []byte) []byte {
	const fence = "```"
	if end := bytes.IndexByte(text, '\n'); end >= 0 && bytes.HasPrefix(text, []byte(fence)) {
		return bytes.TrimSuffix(bytes.TrimRight(text[end:], " \n"), []byte(fence))
	}
	return text
}

// DecodeJSON is json.Unmarshal with errors that give file, line and column.
func DecodeJSON(path string, text []byte, into any) error {
	err := json.Unmarshal(text, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("%s: %s: not JSON: %w", path, position(text, syntax.Offset), err)
	}
	if misfit, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := strings.ToLower(misfit.Field)
		if field == "" {
			field = "the file"
		}
		return fmt.Errorf("%s: %s: %s must be %s, not this %s",
			path, position(text, misfit.Offset), field, kindName(misfit.Type), misfit.Value)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func position(text []byte, offset int64) string {
	before := text[:min(max(offset-1, 0), int64(len(text)))]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return fmt.Sprintf("line %d, column %d", bytes.Count(before, []byte("\n"))+1, utf8.RuneCount(line)+1)
}

func kindName(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.String:
		return "text"
	case reflect.Float64:
		return "a number"
	default:
		return "a whole number"
	}
}
