package routefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

// jsonParser builds the same tree from JSON as the YAML parser would, if it took
// all of JSON. It does not take surrogate pairs, which is how Python writes an emoji.
type jsonParser struct {
	decoder *json.Decoder
	text    []byte
	offset  int64
	line    int
}

func parseJSON(text []byte) (*yaml.Node, error) {
	parser := jsonParser{decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
	parser.decoder.UseNumber()
	return parser.value(1)
}

func (p *jsonParser) value(depth int) (*yaml.Node, error) {
	token, err := p.decoder.Token()
	if err != nil {
		return nil, err
	}
	end := p.decoder.InputOffset()
	p.line += bytes.Count(p.text[p.offset:end], []byte("\n"))
	p.offset = end
	if depth > maxDepth {
		return nil, tooDeep(p.line)
	}

	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Line: p.line}
	switch token {
	case nil:
		node.Tag, node.Value = "!!null", "null"
		return node, nil
	case json.Delim('{'):
		node.Kind, node.Tag = yaml.MappingNode, "!!map"
	case json.Delim('['):
		node.Kind, node.Tag = yaml.SequenceNode, "!!seq"
	default:
		node.Value = fmt.Sprint(token)
		return node, nil
	}
	for p.decoder.More() {
		child, err := p.value(depth + 1)
		if err != nil {
			return nil, err
		}
		node.Content = append(node.Content, child)
	}
	_, err = p.decoder.Token()
	return node, err
}

// explainJSON says what keeps text from being JSON, or nil if it has nothing to add.
func explainJSON(text []byte) error {
	mistake, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage)))
	if !ok || len(bytes.TrimSpace(text)) == 0 {
		return nil
	}
	line := 1 + bytes.Count(text[:max(mistake.Offset-1, 0)], []byte("\n"))
	switch cause := mistake.Error(); {
	case strings.Contains(cause, "exceeded max depth"):
		return tooDeep(line)
	case strings.Contains(cause, "'{' after top-level value"):
		return invalid(line, "", oneRoute)
	default:
		return invalid(line, "", "not valid JSON: %s", cause)
	}
}
