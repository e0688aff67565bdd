package routefile

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"
)

const (
	// smallMatrix is the size of a file, in bytes, up to which the parser reads the matrix too.
	smallMatrix = 32 << 10
	// maxCosts holds the legs of 2,000 places.
	maxCosts = 4_100_000
	// lifted stands in the text for the costs that were taken out of it.
	lifted = "-0.000e-0"
)

var matrixStart = regexp.MustCompile(`costs"?:\s*\[`)

// liftMatrix takes the list after "costs:" out of a text, if it holds only numbers:
// the parser would spend 200 bytes on each. The lines that follow keep their numbers.
// That the list is indeed the route's matrix is for [lacksMatrix] to confirm.
func liftMatrix(text []byte) (rest []byte, costs []float64) {
	found := matrixStart.FindIndex(text)
	if len(text) < smallMatrix || found == nil || bytes.Contains(text, []byte(lifted)) {
		return nil, nil
	}
	list, _, closed := bytes.Cut(text[found[1]:], []byte("]"))
	count := bytes.Count(list, []byte(",")) + 1
	if !closed || count > maxCosts || len(bytes.Trim(list, "0123456789.eE+-, \t\r\n")) > 0 {
		return nil, nil
	}
	costs = make([]float64, 0, count)
	for item := range bytes.SplitSeq(bytes.TrimSuffix(bytes.TrimSpace(list), []byte(",")), []byte(",")) {
		cost, err := strconv.ParseFloat(string(bytes.TrimSpace(item)), 64)
		if err != nil {
			return nil, nil
		}
		costs = append(costs, cost)
	}
	lines := bytes.Repeat([]byte("\n    "), bytes.Count(list, []byte("\n")))
	return slices.Concat(text[:found[1]], []byte(lifted), lines, text[found[1]+len(list):]), costs
}

func lacksMatrix(top *yaml.Node) bool {
	node := top
	for _, part := range []string{"legs", "costs", "0"} {
		if _, node = child(resolve(node), part); node == nil {
			return false
		}
	}
	return node.Value == lifted
}

// flatten accepts a matrix that is written as a list of rows.
func flatten(matrix *yaml.Node, path string) (*yaml.Node, error) {
	if len(matrix.Content) == 0 || resolve(matrix.Content[0]).Kind != yaml.SequenceNode {
		return matrix, nil
	}
	flat := &yaml.Node{Kind: yaml.SequenceNode}
	for i, row := range matrix.Content {
		switch row = resolve(row); {
		case row.Kind != yaml.SequenceNode:
			return nil, invalid(row.Line, fmt.Sprintf("%s[%d]", path, i), "want a row like the first, not %s", describe(row))
		case len(row.Content) != len(matrix.Content):
			return nil, invalid(row.Line, fmt.Sprintf("%s[%d]", path, i),
				"has %d costs, and a square matrix of %d rows needs %[2]d in each", len(row.Content), len(matrix.Content))
		}
		flat.Content = append(flat.Content, row.Content...)
	}
	return flat, nil
}
