package model

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const (
	maxIDBytes    = 128
	maxLabelBytes = 256
	// Within these bounds no product or sum in the solver overflows.
	smallest, largest = 1e-15, 1e15
)

func invalid(field, format string, args ...any) error {
	return fault.InvalidRoute.Fieldf(field, format, args...)
}

// within prefixes the field that an error names, so that paths are built only on failure.
func within(parent string, err error) error {
	if err == nil {
		return nil
	}
	inner := fault.From(err)
	problem := strings.TrimPrefix(inner.Message, inner.Field+": ")
	return inner.Fieldf(strings.TrimSuffix(parent+"."+inner.Field, "."), "%s", problem)
}

func indexed(field string, i int) string { return field + "[" + strconv.Itoa(i) + "]" }

type numberCheck func(field string, value float64) error

func required(field string, value *float64, check numberCheck) error {
	if value == nil {
		return invalid(field, "is required")
	}
	return check(field, *value)
}

func optional(field string, value *float64, check numberCheck) error {
	if value == nil {
		return nil
	}
	return check(field, *value)
}

func nonNegative(field string, value float64) error { return between(field, value, 0, largest) }

func probability(field string, value float64) error { return between(field, value, 0, 1) }

func positive(field string, value float64) error {
	if value <= 0 && !math.IsInf(value, 0) {
		return invalid(field, "must be above 0, not %v", value)
	}
	return between(field, value, smallest, largest)
}

func between(field string, value, low, high float64) error {
	switch {
	case value >= low && value <= high:
		return nil
	case math.IsNaN(value) || math.IsInf(value, 0):
		return invalid(field, "%v is not a finite number", value)
	case value < 0 && low == 0:
		return invalid(field, "must not be negative, and is %v", value)
	}
	return invalid(field, "must be from %v to %v, not %v", low, high, value)
}

func checkLocation(location *restockv1.Location) error {
	return cmp.Or(between("location.lat", location.GetLat(), -90, 90), between("location.lon", location.GetLon(), -180, 180))
}

func checkID(field, id string) error {
	if err := checkText(field, id, maxIDBytes); err != nil {
		return err
	}
	if strings.ContainsFunc(id, unicode.IsControl) {
		return invalid(field, "%q holds a control character", id)
	}
	return nil
}

func checkLabel(field, label string) error { return checkText(field, label, maxLabelBytes) }

func checkText(field, text string, limit int) error {
	switch {
	case len(text) > limit:
		return invalid(field, "is %d bytes long; the limit is %d", len(text), limit)
	case !utf8.ValidString(text):
		return invalid(field, "%q is not valid UTF-8", text)
	}
	return nil
}
