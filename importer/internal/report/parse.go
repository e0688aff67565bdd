package report

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const quoted = `"(?:[^"\\]|\\.)*"`

var (
	placeForm  = regexp.MustCompile(`^(?:, sheet (` + quoted + `))?(?:: (?:row|line) (\d+)(?:, column (\d+|[A-Z]+)(?: \(.*?\))?)?)?: `)
	clauseForm = regexp.MustCompile(`(?:` + quoted + `|[^;])+`)
	quotedForm = regexp.MustCompile(quoted)
	flagForm   = regexp.MustCompile(`--([a-z][a-z-]*)`)
)

// Parse takes a line apart. It may be about any of the files.
func Parse(line string, files []string) *restockv1.ImportRemark {
	remark := &restockv1.ImportRemark{Line: line}
	text := line
	for _, file := range files {
		rest, ok := strings.CutPrefix(line, file)
		if place := placeForm.FindStringSubmatch(rest); ok && place != nil && len(file) > len(remark.File) {
			row, _ := strconv.ParseUint(place[2], 10, 32)
			remark.File, remark.Row, remark.Column, text = file, uint32(row), columnNumber(place[3]), rest[len(place[0]):]
			remark.Sheet, _ = strconv.Unquote(place[1])
		}
	}
	var plain []string
	for i, clause := range clauseForm.FindAllString(text, -1) {
		flags := flagForm.FindAllStringSubmatch(quotedForm.ReplaceAllString(clause, ""), -1)
		for _, flag := range flags {
			ask(remark, flag[1])
		}
		if len(flags) == 0 || i == 0 {
			plain = append(plain, strings.TrimSpace(clause))
		}
	}
	remark.Message = strings.Join(plain, "; ")
	return remark
}

// ask adds the option that a flag sets. A flag that may be repeated sets a list.
func ask(remark *restockv1.ImportRemark, flag string) {
	fields := (*restockv1.ImportOptions)(nil).ProtoReflect().Descriptor().Fields()
	name := strings.ReplaceAll(flag, "-", "_")
	for _, option := range []string{name, name + "s"} {
		asked := slices.ContainsFunc(remark.Questions, func(q *restockv1.ImportQuestion) bool { return q.GetOption() == option })
		if !asked && fields.ByName(protoreflect.Name(option)) != nil {
			remark.Questions = append(remark.Questions, &restockv1.ImportQuestion{Option: option})
		}
	}
}

// columnNumber reads "28" and "AB".
func columnNumber(name string) (n uint32) {
	if number, err := strconv.ParseUint(name, 10, 32); err == nil {
		return uint32(number)
	}
	for _, letter := range name {
		n = 26*n + uint32(letter-'A') + 1
	}
	return n
}
