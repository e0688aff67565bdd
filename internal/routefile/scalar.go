package routefile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"google.golang.org/protobuf/reflect/protoreflect"
)

var (
	decimal      = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	decimalComma = regexp.MustCompile(`^[-+]?[\d.]+,[\d.,]+$`)
	notFinite    = regexp.MustCompile(`(?i)^[-+]?\.?(nan|inf|infinity)$`)
)

var truths = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

// decodeScalar lets the schema, not YAML, say what a scalar is: so the id 007 and
// the name "no" stay text, and the leg 010 is ten.
func decodeScalar(kind protoreflect.Kind, node *yaml.Node) (none protoreflect.Value, err error) {
	if node.Style&yaml.TaggedStyle != 0 && node.Tag != "!!str" && node.Tag != "!!int" && node.Tag != "!!float" && node.Tag != "!!bool" {
		return none, fmt.Errorf("the tag %.40q is not supported; text that begins with ! needs quotes", node.Tag)
	}
	if kind == protoreflect.StringKind {
		if node.Kind != yaml.ScalarNode || !utf8.ValidString(node.Value) {
			return none, fmt.Errorf("want text, not %s", describe(node))
		}
		return protoreflect.ValueOfString(node.Value), nil
	}
	if kind == protoreflect.BoolKind {
		truth, ok := truths[strings.ToLower(node.Value)]
		if !ok {
			return none, fmt.Errorf("want true or false, not %s", describe(node))
		}
		return protoreflect.ValueOfBool(truth), nil
	}

	number, err := decodeNumber(node)
	switch {
	case err != nil:
		return none, err
	case kind == protoreflect.DoubleKind:
		return protoreflect.ValueOfFloat64(number), nil
	case kind != protoreflect.Uint32Kind:
		return none, fmt.Errorf("a field of type %s cannot be read from a file", kind)
	case number != math.Trunc(number) || number < 0 || number > math.MaxUint32:
		return none, fmt.Errorf("want a whole number from 0 to %d, not %v", uint32(math.MaxUint32), number)
	}
	return protoreflect.ValueOfUint32(uint32(number)), nil
}

func decodeNumber(node *yaml.Node) (float64, error) {
	text := strings.TrimSpace(node.Value)
	switch {
	case decimal.MatchString(text):
		number, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return 0, fmt.Errorf("%.40s is not a finite number", text)
		}
		return number, nil
	case notFinite.MatchString(text):
		return 0, fmt.Errorf("%s is not a finite number", text)
	case decimalComma.MatchString(text):
		return 0, fmt.Errorf("want a number, not %s; write decimals with a point, and no thousands separator", describe(node))
	}
	return 0, fmt.Errorf("want a number, not %s", describe(node))
}

func describe(node *yaml.Node) string {
	switch {
	case node.Kind == yaml.MappingNode:
		return "a mapping"
	case node.Kind == yaml.SequenceNode:
		return "a list"
	case isBlank(node):
		return "an empty value"
	case isNull(node):
		return "null"
	}
	return fmt.Sprintf("%.40q", node.Value)
}
