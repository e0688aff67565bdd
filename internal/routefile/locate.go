package routefile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/restockd/restock/internal/fault"
)

// Locate puts the file's name before an error about its route, from the solver
// or from a server, and the line too if the error names a field. For a field that
// is missing, that is the line of what should hold it. It returns nil for nil.
func (f *File) Locate(err error) error {
	if err == nil {
		return nil
	}
	return f.at(f.line(strings.TrimPrefix(fault.From(err).Field, "route.")), err)
}

func (f *File) at(line int, err error) error {
	var where string
	switch {
	case f.name != "" && line > 0:
		where = fmt.Sprintf("%s:%d: ", f.name, line)
	case f.name != "":
		where = f.name + ": "
	case line > 0:
		where = fmt.Sprintf("line %d: ", line)
	}
	cause, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return fmt.Errorf("%s%w", where, err)
	}
	return &fault.Error{Kind: cause.Kind, Field: cause.Field, Message: where + err.Error()}
}

// line follows a path such as "customers[2].to_next" as far as the file goes.
func (f *File) line(field string) (line int) {
	node, _, err := parseTree(f.name, f.data)
	if err != nil {
		return 0
	}
	for _, part := range strings.FieldsFunc(field, func(r rune) bool { return strings.ContainsRune(".[]", r) }) {
		start, value := child(resolve(node), part)
		if value == nil {
			break
		}
		line, node = start.Line, value
	}
	return line
}

// child returns the value under a key or index, and the node that it begins with.
func child(node *yaml.Node, part string) (start, value *yaml.Node) {
	if node.Kind == yaml.SequenceNode {
		if i, err := strconv.Atoi(part); err == nil && i >= 0 && i < len(node.Content) {
			return node.Content[i], node.Content[i]
		}
		return nil, nil
	}
	for _, mapping := range withMerged(node) {
		for key, value := range pairs(mapping) {
			if strings.EqualFold(strings.ReplaceAll(key.Value, "_", ""), strings.ReplaceAll(part, "_", "")) {
				return key, value
			}
		}
	}
	return nil, nil
}
