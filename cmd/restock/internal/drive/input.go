package drive

import (
	"bufio"
	"context"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
)

const maxLineBytes = 64 << 10

// inputLine is one line of input. Its text is empty if it is a mistake, or to be skipped.
type inputLine struct {
	number int
	text   string
	err    error
}

// readLines sends each line of in until that or ctx ends.
func readLines(ctx context.Context, in io.Reader, lines chan<- inputLine) error {
	reader := bufio.NewReaderSize(in, maxLineBytes)
	for number := 1; ; number++ {
		line := inputLine{number: number}
		text, err := reader.ReadSlice('\n')
		for errors.Is(err, bufio.ErrBufferFull) {
			line.err = fault.InvalidReport.Errorf("the line is longer than %d bytes", maxLineBytes)
			_, err = reader.ReadSlice('\n')
		}
		if err != nil && (len(text) == 0 || !errors.Is(err, io.EOF)) {
			return err
		}
		switch words := strings.TrimSpace(string(text)); {
		case line.err != nil:
		case strings.Contains(words, "\r"):
			line.err = fault.InvalidReport.Errorf("lines must end with a line feed, not with a carriage return alone")
		case words != "#" && !strings.HasPrefix(words, "# "):
			line.text = words
		}
		select {
		case lines <- line:
		case <-ctx.Done():
			return ctx.Err()
		}
		if err != nil {
			return err
		}
	}
}

// cutAmounts takes the two amounts from the end of a line, as an id may hold spaces.
func cutAmounts(line string) (customer, first, second string) {
	rest, second := cutLastWord(line)
	customer, first = cutLastWord(rest)
	return customer, first, second
}

func cutLastWord(text string) (before, word string) {
	before = strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsSpace(r) })
	return strings.TrimSpace(before), text[len(before):]
}

// isJSON tells a message from a line whose customer's id merely begins with a brace.
func isJSON(line string) bool {
	_, last := cutLastWord(line)
	_, _, err := parseAmounts("", last)
	return strings.HasPrefix(line, "{") && (err != nil || strings.Contains(line, `":`))
}

func parseJSON(line string, message proto.Message) error {
	err := protojson.Unmarshal([]byte(line), message)
	if err == nil {
		return nil
	}
	cause := jsonJargon.ReplaceAllString(err.Error(), "")
	return fault.InvalidReport.Errorf("not a %s in JSON: %s", message.ProtoReflect().Descriptor().Name(), cause)
}

var jsonJargon = regexp.MustCompile(`^proto:[ \x{a0}]*(syntax error )?(\(line [\d:]+\): )?`)

// parseAmounts reads one number, or one for each name, as in "diesel=2,petrol=1.5".
func parseAmounts(field, word string) (total float64, byName map[string]float64, err error) {
	if !strings.Contains(word, "=") {
		total, err = parseNumber(field, word)
		return total, nil, err
	}
	byName = make(map[string]float64)
	for part := range strings.SplitSeq(word, ",") {
		name, number, _ := strings.Cut(part, "=")
		if _, repeated := byName[name]; repeated || name == "" || number == "" {
			return 0, nil, fault.InvalidReport.Fieldf(field, "want each name once, as in diesel=2,petrol=1.5, not %.60q", word)
		}
		if byName[name], err = parseNumber(field, number); err != nil {
			return 0, nil, err
		}
	}
	return 0, byName, nil
}

func parseNumber(field, word string) (float64, error) {
	amount, err := strconv.ParseFloat(strings.Replace(word, "\u2212", "-", 1), 64)
	if err != nil {
		return 0, fault.InvalidReport.Fieldf(field, "want a number such as 2.5 or -0.75, not %.40q", word)
	}
	return amount, nil
}
