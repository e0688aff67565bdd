package routefile

import (
	"iter"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// fieldsOf yields a message's fields in the schema's order.
func fieldsOf(descriptor protoreflect.MessageDescriptor) iter.Seq[protoreflect.FieldDescriptor] {
	return func(yield func(protoreflect.FieldDescriptor) bool) {
		fields := descriptor.Fields()
		for i := range fields.Len() {
			if !yield(fields.Get(i)) {
				return
			}
		}
	}
}

func keysOf(descriptor protoreflect.MessageDescriptor) (keys []string) {
	for field := range fieldsOf(descriptor) {
		keys = append(keys, string(field.Name()))
	}
	return keys
}

// shapeOf tells someone who wrote something else what a message looks like.
func shapeOf(descriptor protoreflect.MessageDescriptor) string {
	switch descriptor.Name() {
	case "Route":
		return "a route, with keys such as capacity and customers"
	case "Customer":
		return "a customer, with keys such as to_depot and delivery"
	case "Law":
		return "a law such as {fixed: 3} or {gamma: {mean: 2, sd: 1}}"
	}
	return "{" + strings.Join(keysOf(descriptor), ", ") + "}"
}
