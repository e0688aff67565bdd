package routefile

import (
	"go.yaml.in/yaml/v3"

	"github.com/restockd/restock/internal/fault"
)

// MaxBytes is the size of the largest route file.
const MaxBytes = 64 << 20

// These leave out a matrix that is one plain list, which never reaches the parser.
const (
	// maxText also bounds the text that aliases may expand to.
	maxText = 16 << 20
	// maxValues counts keys, values and list items, with aliases expanded.
	maxValues = 1_000_000
	// maxDepth counts aliases as levels too. A route without them needs 7.
	maxDepth = 32
)

func tooLarge(line int, format string, args ...any) error {
	return &lineError{line, fault.RouteTooLarge.Errorf(format, args...)}
}

func tooDeep(line int) error {
	return tooLarge(line, "values are nested more than %d deep, or an alias holds itself", maxDepth)
}

// checkPunctuation bounds the parser's memory before it runs: a node takes a
// hundred times the two bytes that can ask for it, and each needs a mark.
func checkPunctuation(text []byte) error {
	if len(text) > maxText {
		return tooLarge(0, "the file is larger than the limit of %d MiB", maxText>>20)
	}
	marks := 0
	for i, b := range text {
		switch b {
		case ',', ':', '[', '{', '?':
			marks++
		case '-':
			if i+1 == len(text) || text[i+1] <= ' ' || text[i+1] > '~' {
				marks++
			}
		}
	}
	if marks > maxValues {
		return tooLarge(0, "the file has more than the limit of %d keys and values", maxValues)
	}
	return nil
}

// checkExpansion walks the tree as the decoder will, aliases followed, but builds
// nothing and stops at the first limit.
func checkExpansion(top *yaml.Node) error {
	values, text := 0, 0
	var walk func(node *yaml.Node, depth int) error
	walk = func(node *yaml.Node, depth int) error {
		values, text = values+1, text+len(node.Value)
		switch {
		case depth > maxDepth:
			return tooDeep(node.Line)
		case values > maxValues || text > maxText:
			return tooLarge(node.Line, "with aliases expanded, the file is past the limit of %d keys and values or %d MiB", maxValues, maxText>>20)
		case node.Kind == yaml.AliasNode:
			return walk(node.Alias, depth+1)
		}
		for _, child := range node.Content {
			if err := walk(child, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	return walk(top, 1)
}
