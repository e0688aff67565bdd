package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/restockd/restock/internal/textfile"
)

const maxConfigBytes = 1 << 20

// configFile holds settings as the text that was typed, for each flag to parse as
// it would on the command line: the route 007 must not turn into 7.
type configFile struct {
	path   string
	known  []string
	values map[string]any // a string or a []string
	lines  map[string]int
}

// readConfig reads the file at path, if there is a path.
func readConfig(path string, known []string) (*configFile, error) {
	file := &configFile{path: path, known: known, values: map[string]any{}, lines: map[string]int{}}
	if path == "" {
		return file, nil
	}
	data, err := textfile.ReadFile(path, maxConfigBytes)
	if err != nil {
		return nil, err
	}
	if data, err = textfile.Decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return file, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %s", path, strings.TrimPrefix(err.Error(), "yaml: "))
		}
		if top := document.Content[0]; top.Tag != "!!null" {
			if err := file.addSection("", top); err != nil {
				return nil, err
			}
		}
	}
}

// addSection joins nested keys with hyphens: tls: {cert: x} is tls-cert: x.
func (f *configFile) addSection(prefix string, section *yaml.Node) error {
	if section.Kind != yaml.MappingNode {
		return f.errorf(section.Line, `want YAML or JSON settings, such as "server: localhost:7070"`)
	}
	for pair := range slices.Chunk(section.Content, 2) {
		key, value := pair[0], pair[1]
		name := prefix + strings.ReplaceAll(strings.ToLower(key.Value), "_", "-")
		var err error
		if value.Kind == yaml.MappingNode && len(value.Content) > 0 {
			err = f.addSection(name+"-", value)
		} else {
			err = f.add(name, key.Line, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *configFile) add(name string, line int, value *yaml.Node) error {
	if !slices.Contains(f.known, name) {
		return f.errorf(line, "unknown key %.60q%s", name, didYouMean(name, f.known))
	}
	if first, repeated := f.lines[name]; repeated {
		return f.errorf(line, "%s: is already set on line %d", name, first)
	}
	f.lines[name] = line

	var list []string
	var text string
	switch {
	case value.ShortTag() == "!!null":
		return f.errorf(line, "%s: has no value; give one or remove the key", name)
	case value.Decode(&text) == nil:
		f.values[name] = text
	case value.Decode(&list) == nil:
		f.values[name] = list
	default:
		return f.errorf(line, "%s: want a value or a list of values", name)
	}
	return nil
}

func (f *configFile) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", f.path, line, fmt.Errorf(format, args...))
}
