package importer

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/restockd/restock/importer/internal/report"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// choices lists the values of the options that have only a few.
var choices = map[string][]string{
	"law":           {"fixed", "poisson"},
	"depot_does":    {"load", "both"},
	"order":         {"rows", "sequence"},
	"decimal":       {"point", "comma"},
	"date_order":    {"dmy", "mdy", "ymd"},
	"blank_amounts": {"zero", "unknown"},
	"same_day":      {"add", "separate"},
	"duplicates":    {"keep", "drop"},
	"flow":          {"delivery", "pickup"},
	"matrix_order":  {"auto", "rows"},
	"metric":        {"duration", "distance"},
}

// Choices returns the values that a field of the options can have, or nil if it is not
// one of a few words.
func Choices(option string) []string { return slices.Clone(choices[option]) }

func field(name string) protoreflect.FieldDescriptor {
	return (*restockv1.ImportOptions)(nil).ProtoReflect().Descriptor().Fields().ByName(protoreflect.Name(name))
}

func checkOptions(opts *restockv1.ImportOptions) error {
	flag := strings.NewReplacer("_", "-").Replace
	for _, name := range slices.Sorted(maps.Keys(choices)) {
		if value := opts.ProtoReflect().Get(field(name)).String(); value != "" && !slices.Contains(choices[name], value) {
			return fmt.Errorf("%s is not one of %s; check --%s", report.Quote(value), strings.Join(choices[name], ", "), flag(name))
		}
	}
	for _, name := range []string{"capacity", "reload_cost", "cv", "road_factor"} {
		if x := opts.ProtoReflect().Get(field(name)).Float(); !(x >= 0 && x <= 1e15) {
			return fmt.Errorf("%v is not a number from 0 to 1e15; check --%s", x, flag(name))
		}
	}
	if at := opts.GetDepotAt(); !(math.Abs(at.GetLat()) <= 90 && math.Abs(at.GetLon()) <= 180) {
		return fmt.Errorf("%v, %v is not a latitude and a longitude; check --depot-at", at.GetLat(), at.GetLon())
	}
	if len(opts.GetColumns()) > maxListed || len(opts.GetDepots())+len(opts.GetSites())+len(opts.GetTips()) > maxListed {
		return fmt.Errorf("at most %d columns, and as many depots and sites, may be named", maxListed)
	}
	return checkCompartments(opts)
}

const maxListed = 1000

func checkCompartments(opts *restockv1.ImportOptions) error {
	const most = 64
	if len(opts.GetCompartments()) > 0 && opts.GetCapacity() > 0 {
		return errors.New("a vehicle has a capacity or compartments, not both; leave out --capacity")
	}
	names := 0
	for i, c := range opts.GetCompartments() {
		twice := slices.ContainsFunc(opts.GetCompartments()[:i], func(other *restockv1.Compartment) bool { return other.GetId() == c.GetId() })
		if c.GetId() == "" || twice || slices.Contains(c.GetProducts(), "") || !(c.GetCapacity() > 0 && c.GetCapacity() <= 1e15) {
			return fmt.Errorf("compartment %d needs a name of its own and a capacity above 0; check --compartment", i+1)
		}
		if names += 1 + len(c.GetProducts()); names > most {
			return fmt.Errorf("there are more than %d compartments and products; check --compartment", most)
		}
	}
	return nil
}
