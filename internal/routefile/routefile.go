// Package routefile reads and writes route files: the Route message as YAML or JSON.
//
// It checks form only, by the message's own descriptor, so a field added to the
// schema needs no work here. Whether a route makes sense is for solver.Check to
// say, and [File.Locate] puts a line number on what it says.
package routefile

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/textfile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// File is a route together with where each of its fields was written.
type File struct {
	Route *restockv1.Route

	name string
	data []byte // parsed again on an error, since a tree takes thirty times the memory
}

// Read returns the route in a file.
func Read(path string) (*restockv1.Route, error) { return routeOf(Load(path)) }

// Parse returns the route in a file's content; see [Decode].
func Parse(name string, data []byte) (*restockv1.Route, error) { return routeOf(Decode(name, data)) }

func routeOf(file *File, err error) (*restockv1.Route, error) {
	if err != nil {
		return nil, err
	}
	return file.Route, nil
}

// Load reads the file at path.
func Load(path string) (*File, error) {
	data, err := textfile.ReadFile(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Decode(path, data)
}

// Decode reads a file's content. The name begins each error and, without its
// folder and extension, is the route's default id; it may be empty. Errors are
// fault errors that read "name:line: field: cause".
func Decode(name string, data []byte) (*File, error) {
	file := &File{Route: new(restockv1.Route), name: name, data: data}
	if err := file.decode(); err != nil {
		mistake, ok := errors.AsType[*lineError](err)
		if !ok {
			mistake = &lineError{cause: fault.InvalidRoute.Errorf("%v", err)}
		}
		return nil, file.at(mistake.line, mistake.cause)
	}
	if file.Route.Id == "" && name != "" {
		base := filepath.Base(name)
		file.Route.Id = strings.TrimSuffix(base, filepath.Ext(base))
	}
	return file, nil
}

func (f *File) decode() error {
	top, costs, err := parseTree(f.name, f.data)
	if err != nil {
		return err
	}
	if err := decodeMessage(f.Route.ProtoReflect(), top, ""); err != nil {
		return err
	}
	if costs != nil {
		f.Route.Legs.Costs = costs
	}
	return nil
}

// lineError is a mistake at a line of a file whose name is not known here.
type lineError struct {
	line  int
	cause error
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.cause) }

func invalid(line int, field, format string, args ...any) error {
	if field == "" {
		return &lineError{line, fault.InvalidRoute.Errorf(format, args...)}
	}
	return &lineError{line, fault.InvalidRoute.Fieldf(field, format, args...)}
}
