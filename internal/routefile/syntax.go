package routefile

import (
	"bytes"
	"cmp"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// maxSearchBytes bounds the work of parsing a broken file a dozen times over.
const maxSearchBytes = 256 << 10

var yamlError = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)

// explainYAML gives a syntax error its true line and, for the usual ones, the cure.
func explainYAML(text []byte, err error) error {
	match := yamlError.FindStringSubmatch(err.Error())
	if match == nil {
		return err
	}
	line, _ := strconv.Atoi(match[1])
	cause := match[2]
	if strings.Contains(cause, "exceeded max depth") {
		return tooDeep(line)
	}
	if len(text) <= maxSearchBytes {
		line = cmp.Or(firstLineWith(text, err), line)
	}
	switch {
	case strings.Contains(cause, "cannot start any token") && bytes.Contains(text, []byte("\n\t")):
		cause += "; indent with spaces, not tabs"
	case bytes.Contains(text, []byte(":\u00a0")):
		cause += "; a colon is followed by a no-break space, not a plain one"
	case strings.Contains(cause, "mapping values are not allowed"):
		cause += `; check the indentation, and put quotes around text that holds ": "`
	case strings.Contains(cause, "expected key"), strings.Contains(cause, "expected '-'"):
		cause += "; check the indentation"
	}
	return invalid(line, "", "not valid YAML: %.200s", cause)
}

// firstLineWith returns the line with which the text begins to give an error, or 0.
// The parser names the start of the enclosing block, which may be pages earlier.
func firstLineWith(text []byte, want error) int {
	var ends []int
	end := 0
	for line := range bytes.Lines(text) {
		end += len(line)
		ends = append(ends, end)
	}
	found := sort.Search(len(ends), func(i int) bool {
		err := yaml.Unmarshal(text[:ends[i]], new(yaml.Node))
		return err != nil && err.Error() == want.Error()
	})
	if found == len(ends) {
		return 0
	}
	return found + 1
}
