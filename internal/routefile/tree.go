package routefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/restockd/restock/internal/textfile"
)

const oneRoute = "a second document begins here; a file holds one route"

// parseTree returns the top node of a file's only document. The costs of a large
// matrix come beside it, and not in it.
func parseTree(name string, data []byte) (top *yaml.Node, costs []float64, err error) {
	if len(data) > MaxBytes {
		return nil, nil, tooLarge(0, "the file is larger than the limit of %d MiB", MaxBytes>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, nil, err
	}
	if rest, costs := liftMatrix(text); costs != nil {
		if top, err := parseText(name, rest); err != nil || lacksMatrix(top) {
			return top, costs, err
		}
	}
	top, err = parseText(name, text)
	return top, nil, err
}

func parseText(name string, text []byte) (top *yaml.Node, err error) {
	if err := checkPunctuation(text); err != nil {
		return nil, err
	}
	if json.Valid(text) {
		top, err = parseJSON(text)
	} else if top, err = parseYAML(text); err != nil && (strings.EqualFold(filepath.Ext(name), ".json") || bytes.HasPrefix(text, []byte(`{"`))) {
		if mistake := explainJSON(text); mistake != nil {
			return nil, mistake
		}
	}
	if err != nil {
		return nil, err
	}
	return top, checkExpansion(top)
}

func parseYAML(text []byte) (top *yaml.Node, err error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && top == nil:
			return nil, invalid(0, "", "the file is empty")
		case errors.Is(err, io.EOF):
			return top, nil
		case err != nil:
			return nil, explainYAML(text, err)
		case isBlank(document.Content[0]): // a stray "---"
		case top != nil:
			return nil, invalid(document.Line, "", oneRoute)
		default:
			top = document.Content[0]
		}
	}
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isBlank(node *yaml.Node) bool { return isNull(node) && node.Value == "" }

// isNull is narrower than YAML, for which a customer called Null has no name.
func isNull(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.Tag == "!!null" && !strings.HasPrefix(node.Value, "N")
}

func isMergeKey(key *yaml.Node) bool { return key.Tag == "!!merge" }

func pairs(mapping *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		if mapping.Kind != yaml.MappingNode {
			return
		}
		for pair := range slices.Chunk(mapping.Content, 2) {
			if !yield(resolve(pair[0]), pair[1]) {
				return
			}
		}
	}
}

// withMerged returns a node and all that it merges in with "<<", strongest first.
func withMerged(node *yaml.Node) []*yaml.Node {
	all := []*yaml.Node{node}
	for key, value := range pairs(node) {
		if !isMergeKey(key) {
			continue
		}
		sources := []*yaml.Node{value}
		if list := resolve(value); list.Kind == yaml.SequenceNode {
			sources = list.Content
		}
		for _, source := range sources {
			all = append(all, withMerged(resolve(source))...)
		}
	}
	return all
}
