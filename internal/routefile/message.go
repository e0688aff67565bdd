package routefile

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/restockd/restock/internal/suggest"
)

// decodeMessage fills a message from a mapping. The path names it in errors.
func decodeMessage(message protoreflect.Message, node *yaml.Node, path string) error {
	descriptor := message.Descriptor()
	setBy := map[protoreflect.FieldDescriptor]*yaml.Node{}
	for _, mapping := range withMerged(node) {
		if mapping.Kind != yaml.MappingNode {
			return invalid(mapping.Line, path, "want %s, not %s", shapeOf(descriptor), describe(mapping))
		}
		own := map[protoreflect.FieldDescriptor]int{}
		for key, value := range pairs(mapping) {
			if isMergeKey(key) {
				continue
			}
			field := descriptor.Fields().ByName(protoreflect.Name(key.Value))
			if field == nil {
				field = descriptor.Fields().ByJSONName(key.Value)
			}
			if field == nil {
				return unknownKey(descriptor, key, value, path)
			}
			if first, repeated := own[field]; repeated {
				return invalid(key.Line, join(path, field), "is given twice; the first is on line %d", first)
			}
			own[field] = key.Line
			if setBy[field] != nil {
				continue // a merged key gives way
			}
			setBy[field] = key
			if err := decodeField(message, field, resolve(value), join(path, field)); err != nil {
				return err
			}
		}
	}
	for field := range fieldsOf(descriptor) {
		if descriptor.Name() == "Location" && setBy[field] == nil {
			return invalid(node.Line, join(path, field), "is required") // or it would be taken as 0
		}
	}
	return nil
}

func decodeField(message protoreflect.Message, field protoreflect.FieldDescriptor, node *yaml.Node, path string) error {
	// Null may stand for an absent label, list or law, but never for a number. A
	// law left blank is more likely unfinished than meant as none.
	many := field.IsList() || field.IsMap()
	holdsMessage := field.Message() != nil && !many
	if isNull(node) && (many || field.Kind() == protoreflect.StringKind || holdsMessage && !isBlank(node)) {
		return nil
	}
	if choice := field.ContainingOneof(); choice != nil && message.WhichOneof(choice) != nil {
		return invalid(node.Line, path, "cannot stand beside %s; give one of them", message.WhichOneof(choice).Name())
	}
	if field.IsMap() {
		return decodeMap(message.Mutable(field).Map(), field.MapValue(), node, path)
	}
	if !field.IsList() {
		value, err := decodeValue(field, func() protoreflect.Value { return message.NewField(field) }, node, path)
		if err == nil {
			message.Set(field, value)
		}
		return err
	}

	if node.Kind != yaml.SequenceNode {
		return invalid(node.Line, path, "want a list, not %s", describe(node))
	}
	if field.ContainingMessage().Name() == "Legs" && field.Name() == "costs" {
		var err error
		if node, err = flatten(node, path); err != nil {
			return err
		}
	}
	list := message.Mutable(field).List()
	for i, item := range node.Content {
		value, err := decodeValue(field, list.NewElement, resolve(item), fmt.Sprintf("%s[%d]", path, i))
		if err != nil {
			return err
		}
		list.Append(value)
	}
	return nil
}

// decodeMap fills a map whose keys are the user's own names, such as products.
func decodeMap(entries protoreflect.Map, kind protoreflect.FieldDescriptor, node *yaml.Node, path string) error {
	for _, mapping := range withMerged(node) {
		if mapping.Kind != yaml.MappingNode {
			return invalid(mapping.Line, path, "want a law for each name, such as {diesel: {fixed: 3}}, not %s", describe(mapping))
		}
		own := map[string]int{}
		for key, value := range pairs(mapping) {
			if isMergeKey(key) {
				continue
			}
			name, err := decodeScalar(protoreflect.StringKind, key)
			if err != nil {
				return invalid(key.Line, path, "%v", err)
			}
			entry := path + "." + printable(key.Value)
			if first, repeated := own[key.Value]; repeated {
				return invalid(key.Line, entry, "is given twice; the first is on line %d", first)
			}
			own[key.Value] = key.Line
			if value = resolve(value); entries.Has(name.MapKey()) || isNull(value) && !isBlank(value) {
				continue
			}
			decoded, err := decodeValue(kind, entries.NewValue, value, entry)
			if err != nil {
				return err
			}
			entries.Set(name.MapKey(), decoded)
		}
	}
	return nil
}

func printable(name string) string { return strings.Trim(fmt.Sprintf("%.60q", name), `"`) }

func decodeValue(field protoreflect.FieldDescriptor, empty func() protoreflect.Value, node *yaml.Node, path string) (protoreflect.Value, error) {
	if field.Message() != nil {
		value := empty()
		return value, decodeMessage(value.Message(), node, path)
	}
	value, err := decodeScalar(field.Kind(), node)
	if err != nil {
		return value, invalid(node.Line, path, "%v", err)
	}
	return value, nil
}

func unknownKey(descriptor protoreflect.MessageDescriptor, key, value *yaml.Node, path string) error {
	known := keysOf(descriptor)
	hint := "the keys here are " + strings.Join(known, ", ")
	if nearest, ok := suggest.Nearest(key.Value, known); ok {
		hint = fmt.Sprintf("did you mean %q?", nearest)
	}
	switch {
	case isBlank(value) && decimal.MatchString(key.Value):
		hint = "write decimals with a point, not a comma"
	case isBlank(value) && strings.Contains(key.Value, ":"):
		hint = "put a space after the colon"
	}
	return invalid(key.Line, path, "unknown key %.60q; %s", key.Value, hint)
}

func join(path string, field protoreflect.FieldDescriptor) string {
	if path == "" {
		return string(field.Name())
	}
	return path + "." + string(field.Name())
}
