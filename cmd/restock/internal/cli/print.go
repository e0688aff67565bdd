package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/term"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
)

// PrintJSON writes a value as one line of JSON. A proto message gets its proto
// field names and its zero values.
func PrintJSON(w io.Writer, value any) error {
	if message, ok := value.(proto.Message); ok {
		var err error
		if value, err = ProtoJSON(message); err != nil {
			return err
		}
	}
	// Encoding also removes the spaces that protojson varies from build to build.
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	text := strings.TrimSuffix(line.String(), "\n")
	_, err := fmt.Fprintln(w, escapeControls(text, func(r rune) string { return fmt.Sprintf(`\u%04x`, r) }))
	return err
}

// ProtoJSON encodes a message for use inside a larger value given to printJSON.
func ProtoJSON(message proto.Message) (json.RawMessage, error) {
	return protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}.Marshal(message)
}

// ErrorJSON is a failure as a stream would carry it, for use inside a value given to printJSON.
func ErrorJSON(err error) json.RawMessage {
	failure := fault.From(err).Proto("")
	failure.Message = strings.ToValidUTF8(err.Error(), "\uFFFD")
	encoded, _ := ProtoJSON(failure) // only text that is not UTF-8 could fail
	return encoded
}

// Printable makes users' text safe for a terminal: on one line, with whatever
// could move the cursor or reorder the line spelt out as an escape.
func Printable(text string) string {
	return escapeControls(text, func(r rune) string { return strings.Trim(strconv.QuoteRuneToASCII(r), "'") })
}

func escapeControls(text string, escape func(rune) string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			safe.WriteString(escape(r))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Warnf writes one warning to standard error.
func Warnf(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrln("warning:", Printable(fmt.Sprintf(format, args...)))
}

// PrintError writes err to the command's standard error, safely for a terminal.
func PrintError(cmd *cobra.Command, err error) {
	prefix := "restock:"
	for line := range strings.Lines(err.Error()) {
		cmd.PrintErrln(prefix, Printable(strings.TrimSuffix(line, "\n")))
		prefix = " "
	}
}

// IsTerminal reports whether one of a command's streams is a terminal.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
