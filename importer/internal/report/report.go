// Package report collects what an import has to tell its user.
//
// Notes, warnings and errors share one form, which [Parse] takes apart for the page:
//
//	file, sheet "name": row 3, column B (header): what happened; advice that names --flags
//
// Any part of the place may be absent. Flags stand in clauses of their own.
package report

import (
	"fmt"
	"slices"
	"strings"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Report holds notes, which say how the files were read, and warnings, which say
// what was assumed or left out. Both may quote the user's text unescaped.
type Report struct {
	// Tables shows the top of each table that was found.
	Tables []*restockv1.TablePreview

	notes, warnings remarks
}

// Notef adds a note. Several of one format become one line.
func (r *Report) Notef(format string, args ...any) { r.notes.add(format, args) }

// Warnf adds a warning. Several of one format become one line.
func (r *Report) Warnf(format string, args ...any) { r.warnings.add(format, args) }

// Warn adds a warning that keeps a line of its own.
func (r *Report) Warn(line string) { r.Warnf(strings.ReplaceAll(line, "%", "%%")) }

// Notes returns the notes, a line each.
func (r *Report) Notes() []string { return r.notes.lines() }

// Warnings returns the warnings, a line each.
func (r *Report) Warnings() []string { return r.warnings.lines() }

// examples is how many remarks of a kind are kept. With that many they share a line.
const examples = 3

type remarks struct {
	kinds    []*kind
	byFormat map[string]*kind
}

// kind is the remarks of one format.
type kind struct {
	format string
	first  [][]any
	seen   map[string]bool
}

func (r *remarks) add(format string, args []any) {
	k := r.byFormat[format]
	if k == nil {
		if r.byFormat == nil {
			r.byFormat = map[string]*kind{}
		}
		k = &kind{format: format, seen: map[string]bool{}}
		r.kinds, r.byFormat[format] = append(r.kinds, k), k
	}
	line := fmt.Sprintf(format, args...)
	if !k.seen[line] && len(k.first) < examples {
		args = slices.Clone(args)
		for i, arg := range args {
			if changeable, ok := arg.(fmt.Stringer); ok {
				args[i] = changeable.String()
			}
		}
		k.first = append(k.first, args)
	}
	k.seen[line] = true
}

func (r *remarks) lines() (lines []string) {
	for _, k := range r.kinds {
		if len(k.seen) >= examples {
			lines = append(lines, fmt.Sprintf("%s; %d like this in all, such as %s and %s",
				fmt.Sprintf(k.format, k.first[0]...), len(k.seen), k.difference(1), k.difference(2)))
			continue
		}
		for _, args := range k.first {
			lines = append(lines, fmt.Sprintf(k.format, args...))
		}
	}
	return lines
}

// difference returns the first thing that sets an example apart from the first, without
// the file if they share it.
func (k *kind) difference(example int) string {
	for i, arg := range k.first[example] {
		first, other := fmt.Sprint(k.first[0][i]), fmt.Sprint(arg)
		if other == first {
			continue
		}
		if file, _, ok := strings.Cut(first, ": "); ok {
			return strings.TrimPrefix(other, file+": ")
		}
		return other
	}
	return ""
}
