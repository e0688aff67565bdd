package service

import (
	"cmp"
	"fmt"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/restockd/restock/internal/fault"
)

// refuseUnknownFields stops a route or a day from a newer schema, which would otherwise be
// solved as if the new fields were not there.
func refuseUnknownFields(message proto.Message, kind fault.Kind, name string) error {
	path, number, found := findUnknown(message.ProtoReflect())
	if !found {
		return nil
	}
	return kind.Fieldf(cmp.Or(strings.TrimPrefix(path, "."), name),
		"has the unknown field number %d; the client's schema may be newer than this server", number)
}

func findUnknown(message protoreflect.Message) (path string, number protowire.Number, found bool) {
	if unknown := message.GetUnknown(); len(unknown) > 0 {
		number, _, _ = protowire.ConsumeTag(unknown)
		return "", number, true
	}
	message.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		switch {
		case field.Message() == nil:
		case field.IsMap():
			value.Map().Range(func(key protoreflect.MapKey, entry protoreflect.Value) bool {
				if field.MapValue().Message() == nil {
					return false
				}
				if path, number, found = findUnknown(entry.Message()); found {
					path = fmt.Sprintf(".%s.%s%s", field.Name(), key, path)
				}
				return !found
			})
		case field.IsList():
			for i := 0; i < value.List().Len() && !found; i++ {
				if path, number, found = findUnknown(value.List().Get(i).Message()); found {
					path = fmt.Sprintf(".%s[%d]%s", field.Name(), i, path)
				}
			}
		default:
			if path, number, found = findUnknown(value.Message()); found {
				path = fmt.Sprintf(".%s%s", field.Name(), path)
			}
		}
		return !found
	})
	return path, number, found
}
