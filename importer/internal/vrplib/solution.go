package vrplib

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
)

// solution is a file of routes, before its numbers are matched to nodes.
type solution struct {
	path   string
	routes []listed
	cost   *statedCost
	// byNode says that the numbers are the instance's own, the depot's among them.
	byNode bool
}

// listed is a route as the file lists it.
type listed struct {
	line
	// vehicle counts from 0. Empty routes count too.
	vehicle int
	visits  []visit
}

type visit struct {
	line
	column int
	label  int
}

// statedCost is the total that a solution gives, and the worth of its last digit.
type statedCost struct {
	line
	total, lastDigit float64
}

var (
	routeLine = regexp.MustCompile(`(?i)^route\s*#?\s*(\d{1,7})\s*:(.*)$`)
	// LKH writes a cost as penalty_cost.
	costLine     = regexp.MustCompile(`(?i)^(?:total[ _])?cost\s*[:=]?\s*(?:-?\d+_)?(\S+)`)
	costInside   = regexp.MustCompile(`(?i)\b(?:cost|length)\s*[:=]\s*(?:-?\d+_)?([\d.]+)`)
	salesmanLine = regexp.MustCompile(`^([\d\s]+)\(#\d+\)`)
)

func readSolution(file *source.File, in *instance) (*solution, error) {
	path := file.Path
	text, err := file.Text()
	if err != nil {
		return nil, err
	}
	s, lines := &solution{path: path}, splitLines(path, text)
	switch {
	case slices.ContainsFunc(lines, func(l line) bool { return strings.HasPrefix(strings.ToUpper(l.text), "TOUR_SECTION") }):
		err = s.parseTour(lines, in)
	case slices.ContainsFunc(lines, func(l line) bool { return salesmanLine.MatchString(l.text) }):
		err = s.parseSalesmen(lines)
	default:
		err = s.parseRoutes(lines)
	}
	if err == nil && len(s.routes) == 0 {
		err = fmt.Errorf("%s: there are no routes: no line like \"Route #1: 4 2 7\", and no TOUR_SECTION", path)
	}
	return s, err
}

// parseRoutes reads the form of CVRPLIB and PyVRP. Other words, such as a time or an
// author, are remarks.
func (s *solution) parseRoutes(lines []line) (err error) {
	numbered := map[int]int{}
	for _, l := range lines {
		if parts := routeLine.FindStringSubmatch(l.text); parts != nil {
			number, _ := strconv.Atoi(parts[1])
			if numbered[number] != 0 {
				return l.errorf("route %d is on line %d already", number, numbered[number])
			}
			numbered[number] = l.number
			// Some writers part the trips of a route with a bar.
			err = s.add(l, number-1, strings.Fields(strings.ReplaceAll(parts[2], "|", " 0 ")))
		} else if parts := costLine.FindStringSubmatch(l.text); parts != nil {
			err = s.setCost(l, parts[1])
		} else if word := strings.ToLower(l.text); strings.HasPrefix(word, "route") && !strings.HasPrefix(word, "routes") || word[0] >= '0' && word[0] <= '9' {
			err = l.errorf("%s is not a route like \"Route #1: 4 2 7\"", report.Quote(l.text))
		}
		if err != nil {
			return err
		}
	}
	if numbered[0] != 0 {
		for i := range s.routes {
			s.routes[i].vehicle++
		}
	}
	return nil
}

// parseSalesmen reads LKH's MTSP_SOLUTION_FILE: the cost, then "1 5 3 1 (#2)  Cost: 40" for each route.
func (s *solution) parseSalesmen(lines []line) (err error) {
	s.byNode = true
	for i, l := range lines {
		if parts := salesmanLine.FindStringSubmatch(l.text); parts != nil {
			err = s.add(l, len(s.routes), strings.Fields(parts[1]))
		} else if parts := costInside.FindStringSubmatch(l.text); parts != nil && i == 0 {
			err = s.setCost(l, parts[1])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *solution) add(l line, vehicle int, words []string) error {
	route := listed{line: l, vehicle: vehicle}
	for column, word := range words {
		label, err := strconv.Atoi(word)
		if err != nil || label < 0 {
			return fmt.Errorf("%s, stop %d: %s is not a customer's number", l, column+1, report.Quote(word))
		}
		route.visits = append(route.visits, visit{l, column, label})
	}
	if len(words) > 0 {
		s.routes = append(s.routes, route)
	}
	return nil
}

func (s *solution) setCost(l line, text string) error {
	total, err := strconv.ParseFloat(text, 64)
	if err != nil || !(total >= 0) || math.IsInf(total, 0) {
		return l.errorf("the cost %s is not a number", report.Quote(text))
	}
	mantissa, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent)
	s.cost = &statedCost{l, total, math.Pow10(power - len(decimals))}
	return nil
}

func (v visit) errorf(format string, args ...any) error {
	return fmt.Errorf("%s, stop %d: %s", v.line, v.column+1, fmt.Sprintf(format, args...))
}
