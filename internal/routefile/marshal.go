package routefile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"google.golang.org/protobuf/reflect/protoreflect"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

var (
	plainText = regexp.MustCompile(`^\pL([\pL\pM\d _./()'&+-]*[\pL\pM\d_./)+-])?$`)
	// keyword is what some YAML reader, if not ours, would take for other than text.
	keyword = regexp.MustCompile(`(?i)^(y|n|yes|no|on|off|true|false|null)$`)
)

// longLast keeps a route's settings at the top of its file.
var longLast = map[protoreflect.Name]int{"customers": 1, "legs": 2}

// Marshal writes a route as YAML that [Parse] reads back equal: a block for each
// customer, a line for each of its fields, and a line for each row of the legs.
func Marshal(route *restockv1.Route) ([]byte, error) {
	var w writer
	w.block(route.ProtoReflect(), "", "")
	if w.err != nil {
		return nil, fmt.Errorf("route %q cannot be written: %w", route.GetId(), w.err)
	}
	return []byte(w.out.String()), nil
}

type writer struct {
	out strings.Builder
	err error
}

// block writes a field a line. The first line has its own indent, for a list's dash.
func (w *writer) block(message protoreflect.Message, first, indent string) {
	fields := written(message)
	if len(fields) == 0 {
		w.out.WriteString(first + "{}\n")
	}
	for _, field := range fields {
		w.out.WriteString(first + string(field.Name()) + ":")
		first = indent
		if legs, ok := message.Get(field).Interface().(protoreflect.Message); ok && field.Name() == "legs" {
			w.matrix(legs)
			continue
		}
		if field.IsMap() {
			w.out.WriteString("\n")
			for _, entry := range w.entries(message.Get(field).Map()) {
				w.out.WriteString(indent + "  " + entry + "\n")
			}
			continue
		}
		if !field.IsList() || field.Message() == nil {
			w.out.WriteString(" " + w.field(message, field) + "\n")
			continue
		}
		w.out.WriteString("\n")
		list := message.Get(field).List()
		for i := range list.Len() {
			if field.Message().Name() == "Customer" {
				w.block(list.Get(i).Message(), indent+"  - ", indent+"    ")
			} else {
				w.out.WriteString(indent + "  - " + w.value(list.Get(i)) + "\n")
			}
		}
	}
}

// matrix writes a line for each row of the legs.
func (w *writer) matrix(message protoreflect.Message) {
	legs := message.Interface().(*restockv1.Legs)
	places := w.field(message, message.Descriptor().Fields().ByName("places"))
	w.out.WriteString("\n  places: " + places + "\n  costs: [\n")
	for row := range slices.Chunk(legs.Costs, max(len(legs.Places), 1)) {
		w.out.WriteString("   ")
		for _, cost := range row {
			w.out.WriteString(" " + w.number(cost) + ",")
		}
		w.out.WriteString("\n")
	}
	w.out.WriteString("  ]\n")
}

// entries returns a map's lines in order of name.
func (w *writer) entries(entries protoreflect.Map) (lines []string) {
	entries.Range(func(name protoreflect.MapKey, value protoreflect.Value) bool {
		lines = append(lines, w.text(name.String())+": "+w.value(value))
		return true
	})
	slices.Sort(lines)
	return lines
}

// written lists the fields that are set, and the zeros that a reader would miss.
func written(message protoreflect.Message) (fields []protoreflect.FieldDescriptor) {
	name := message.Descriptor().Name()
	for field := range fieldsOf(message.Descriptor()) {
		if message.Has(field) || !field.HasPresence() && (name == "Location" || name == "JointOutcome") {
			fields = append(fields, field)
		}
	}
	slices.SortStableFunc(fields, func(a, b protoreflect.FieldDescriptor) int { return longLast[a.Name()] - longLast[b.Name()] })
	return fields
}

func (w *writer) field(message protoreflect.Message, field protoreflect.FieldDescriptor) string {
	if !field.IsList() {
		return w.value(message.Get(field))
	}
	list := message.Get(field).List()
	items := make([]string, list.Len())
	for i := range items {
		items[i] = w.value(list.Get(i))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (w *writer) value(value protoreflect.Value) string {
	switch value := value.Interface().(type) {
	case protoreflect.Message:
		var entries []string
		for _, field := range written(value) {
			entries = append(entries, string(field.Name())+": "+w.field(value, field))
		}
		return "{" + strings.Join(entries, ", ") + "}"
	case string:
		return w.text(value)
	case float64:
		return w.number(value)
	default:
		return fmt.Sprint(value)
	}
}

// text quotes all but the plainest. Go's escapes are YAML's too, and they leave
// nothing in the file that could upset a terminal.
func (w *writer) text(text string) string {
	if !utf8.ValidString(text) {
		w.err = fmt.Errorf("%q is not UTF-8", text)
	}
	if plainText.MatchString(text) && !keyword.MatchString(text) {
		return text
	}
	return strconv.Quote(text)
}

func (w *writer) number(number float64) string {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		w.err = errors.New("it holds a number that is not finite")
	}
	if size := math.Abs(number); size != 0 && (size < 1e-9 || size >= 1e15) {
		return strconv.FormatFloat(number, 'e', -1, 64)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
