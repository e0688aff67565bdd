package httpapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/suggest"
)

// unmarshalJSON decodes a request. Its errors name the field at fault, in our own
// words: the parser's are about its grammar, and change on purpose between builds.
func unmarshalJSON(data []byte, into proto.Message) error {
	if protojson.Unmarshal(data, into) == nil {
		return nil
	}
	mistake, malformed := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(json.RawMessage)))
	switch {
	case malformed && strings.Contains(mistake.Error(), "unexpected end"):
		return fault.InvalidRequest.Errorf("the body is not valid JSON: it ends too early")
	case malformed:
		before := data[:max(mistake.Offset-1, 0)]
		line := before[bytes.LastIndexByte(before, '\n')+1:]
		return fault.InvalidRequest.Errorf("the body is not valid JSON at line %d, column %d", 1+bytes.Count(before, []byte("\n")), 1+utf8.RuneCount(line))
	}
	return blameObject(into.ProtoReflect().Descriptor(), data, "")
}

// blameObject finds what keeps well-formed JSON from being the message.
func blameObject(message protoreflect.MessageDescriptor, data []byte, path string) error {
	var members map[string]json.RawMessage
	if json.Unmarshal(data, &members) != nil || members == nil {
		return misfit(path, "want an object, not %s", describeJSON(data))
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		field, at := message.Fields().ByTextName(key), strings.TrimPrefix(path+"."+key, ".")
		if field == nil {
			field = message.Fields().ByJSONName(key)
		}
		if field == nil {
			return misfit(at, "is not a field here; %s", hintFor(key, message))
		}
		if !fits(field, "%s", members[key]) {
			return blameField(field, members[key], at)
		}
	}
	return misfit(path, "gives a field twice, or two fields that exclude each other")
}

func blameField(field protoreflect.FieldDescriptor, data []byte, path string) error {
	switch {
	case field.IsList():
		var items []json.RawMessage
		if json.Unmarshal(data, &items) != nil {
			return misfit(path, "want a list, not %s", describeJSON(data))
		}
		for i, item := range items {
			if !fits(field, "[%s]", item) {
				return blameValue(field, item, fmt.Sprintf("%s[%d]", path, i))
			}
		}
	case field.IsMap():
		var entries map[string]json.RawMessage
		if json.Unmarshal(data, &entries) != nil {
			return misfit(path, "want an object, not %s", describeJSON(data))
		}
		for _, key := range slices.Sorted(maps.Keys(entries)) {
			if !fits(field, `{"key": %s}`, entries[key]) {
				return blameValue(field.MapValue(), entries[key], path+"."+key)
			}
		}
		return misfit(path, "gives a key twice")
	}
	return blameValue(field, data, path)
}

func blameValue(field protoreflect.FieldDescriptor, data []byte, path string) error {
	if message := field.Message(); message != nil && message.FullName().Parent() != "google.protobuf" {
		return blameObject(message, data, path)
	}
	return misfit(path, "want %s, not %s", wanted(field), describeJSON(data))
}

// fits reports whether the field takes the value, set in the given surroundings.
func fits(field protoreflect.FieldDescriptor, format string, value []byte) bool {
	alone := fmt.Appendf(nil, `{%q: `+format+`}`, field.Name(), value)
	return protojson.Unmarshal(alone, dynamicpb.NewMessage(field.ContainingMessage())) == nil
}

func wanted(field protoreflect.FieldDescriptor) string {
	switch field.Kind() {
	case protoreflect.BoolKind:
		return "true or false"
	case protoreflect.StringKind:
		return "text"
	case protoreflect.BytesKind:
		return "text in base64"
	case protoreflect.DoubleKind, protoreflect.FloatKind:
		return "a number"
	case protoreflect.Uint32Kind, protoreflect.Uint64Kind:
		return "a whole number, 0 or more"
	case protoreflect.EnumKind:
		return "the name of a " + string(field.Enum().Name())
	case protoreflect.MessageKind:
		if field.Message().Name() == "Duration" {
			return `seconds such as "90s"`
		}
		return `a time such as "2026-01-05T07:30:00Z"`
	}
	return "a whole number"
}

func describeJSON(data []byte) string {
	switch data = bytes.TrimSpace(data); {
	case bytes.HasPrefix(data, []byte("{")):
		return "an object"
	case bytes.HasPrefix(data, []byte("[")):
		return "a list"
	}
	return fmt.Sprintf("%.40s", data)
}

func hintFor(key string, message protoreflect.MessageDescriptor) string {
	known := make([]string, message.Fields().Len())
	for i := range known {
		known[i] = string(message.Fields().Get(i).Name())
	}
	if nearest, ok := suggest.Nearest(key, known); ok {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return fmt.Sprintf("the fields are [%s]", strings.Join(known, ", "))
}

func misfit(path, format string, args ...any) error {
	if path == "" {
		return fault.InvalidRequest.Errorf("the body: "+format, args...)
	}
	return fault.InvalidRequest.Fieldf(path, format, args...)
}
