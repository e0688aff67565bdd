package daylog

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// The limits of one day.
const (
	MaxEvents  = 20_000
	MaxSources = 100
	MaxBytes   = 3 << 20
)

const (
	maxEventBytes = 1 << 20
	maxIDBytes    = 128
	maxStops      = 5000
	maxAmount     = 1e15
)

func invalid(field, format string, args ...any) error {
	return fault.InvalidRequest.Fieldf(field, format, args...)
}

// Validate refuses an event that cannot be part of any day. The error names the field,
// after the given prefix, such as "events[2].". The event is not checked against a
// route: what happened is recorded even if the route has changed since.
func Validate(prefix string, event *restockv1.Event) error {
	err := cmp.Or(checkHeader(event), checkKind(event))
	if err == nil {
		return nil
	}
	inner := fault.From(err)
	return fault.InvalidEvent.Fieldf(prefix+inner.Field, "%s", strings.TrimPrefix(inner.Message, inner.Field+": "))
}

// CheckDate refuses what is not a date such as "2026-01-05".
func CheckDate(field, date string) error {
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return invalid(field, "must be a date such as 2026-01-05, not %.40q", date)
	}
	return nil
}

// CheckID refuses what cannot name a day, a source, a place or a product.
func CheckID(field, id string) error {
	switch {
	case id == "":
		return invalid(field, "is required")
	case len(id) > maxIDBytes:
		return invalid(field, "has %d bytes; the limit is %d", len(id), maxIDBytes)
	case !utf8.ValidString(id) || strings.ContainsFunc(id, unicode.IsControl):
		return invalid(field, "%q must be UTF-8 text without control characters", id)
	}
	return nil
}

func checkHeader(event *restockv1.Event) error {
	if err := checkEventID("", IDOf(event)); err != nil {
		return err
	}
	switch size := proto.Size(event); {
	case size > maxEventBytes:
		return invalid("kind", "the event has %d bytes; the limit is %d", size, maxEventBytes)
	case event.Time != nil && !event.Time.IsValid():
		return invalid("time", "must be in the years 1 to 9999")
	}
	return cmp.Or(checkRef("replaces", event.Replaces, event), checkRef("after", event.After, event))
}

func checkEventID(prefix string, id ID) error {
	// With ASCII names, every language sorts the sources alike.
	if strings.ContainsFunc(id.Source, func(r rune) bool { return r > unicode.MaxASCII }) {
		return invalid(prefix+"source", "%.140q must be ASCII", id.Source)
	}
	if err := CheckID(prefix+"source", id.Source); err != nil {
		return err
	}
	if id.Sequence == 0 {
		return invalid(prefix+"sequence", "is required, and counts from 1")
	}
	return nil
}

func checkRef(field string, ref *restockv1.EventRef, from *restockv1.Event) error {
	switch {
	case ref == nil:
		return nil
	case ref.Source == from.Source && ref.Sequence >= from.Sequence:
		return invalid(field, "must name an earlier event than %d, not %d", from.Sequence, ref.Sequence)
	}
	return checkEventID(field+".", IDOf(ref))
}

func checkKind(event *restockv1.Event) error {
	switch kind := event.GetKind().(type) {
	case *restockv1.Event_Chosen:
		return checkChoice(kind.Chosen)
	case *restockv1.Event_Placed:
		return checkPlace(kind.Placed)
	case *restockv1.Event_Skipped:
		return CheckCustomer("skipped.customer", kind.Skipped.GetCustomer())
	case *restockv1.Event_SiteVisit:
		return cmp.Or(CheckID("site_visit.site", kind.SiteVisit.GetSite()),
			checkAmounts("site_visit.on_board", kind.SiteVisit.GetOnBoard()))
	case *restockv1.Event_Visit:
		return CheckVisit("visit", kind.Visit)
	case *restockv1.Event_ReturnVisit:
		return cmp.Or(CheckCustomer("return_visit.customer", kind.ReturnVisit.GetCustomer()),
			checkAmounts("return_visit.handed_over", kind.ReturnVisit.GetHandedOver()))
	case nil:
		if event.GetReplaces() == nil && event.GetAdvice() == nil {
			return invalid("kind", "is required, unless the event undoes another or carries advice")
		}
	}
	return nil
}

// CheckVisit refuses a visit with no customer or with amounts that cannot be.
func CheckVisit(field string, visit *restockv1.Visit) error {
	if err := CheckCustomer(field+".customer", visit.GetCustomer()); err != nil {
		return err
	}
	if visit.Wanted == nil {
		return invalid(field+".wanted", "is required; a customer that was not served is skipped instead")
	}
	return cmp.Or(checkAmounts(field+".wanted", visit.Wanted), checkAmounts(field+".handed_over", visit.HandedOver))
}

func checkChoice(choice *restockv1.StopsChosen) error {
	if count := max(len(choice.GetStops()), len(choice.GetAdded())); count > maxStops {
		return invalid("chosen.stops", "there are %d; the limit is %d", count, maxStops)
	}
	named := make(map[string]bool, len(choice.GetStops()))
	for i, stop := range choice.GetStops() {
		field := fmt.Sprintf("chosen.stops[%d]", i)
		if err := CheckCustomer(field, stop); err != nil {
			return err
		}
		if named[stop] {
			return invalid(field, "%q is listed twice", stop)
		}
		named[stop] = true
	}
	for i, customer := range choice.GetAdded() {
		if err := CheckCustomer(fmt.Sprintf("chosen.added[%d].id", i), customer.GetId()); err != nil {
			return err
		}
	}
	return nil
}

func checkPlace(placed *restockv1.StopPlaced) error {
	if err := CheckCustomer("placed.customer", placed.GetCustomer()); err != nil {
		return err
	}
	switch {
	case placed.Added != nil && placed.Added.Id != placed.Customer:
		return invalid("placed.added.id", "must be %q, the customer that is placed, not %.140q", placed.Customer, placed.Added.Id)
	case placed.Before == placed.Customer:
		return invalid("placed.before", "a stop cannot come before itself")
	case placed.Before != "":
		return CheckID("placed.before", placed.Before)
	}
	return nil
}

// CheckCustomer refuses what cannot name a customer.
func CheckCustomer(field, id string) error {
	if id == depot {
		return invalid(field, "%q is a site, not a customer", depot)
	}
	return CheckID(field, id)
}

func checkAmounts(field string, amounts *restockv1.Amounts) error {
	return cmp.Or(
		checkAmount(field, ".delivery", amounts.GetDelivery()), checkAmount(field, ".pickup", amounts.GetPickup()),
		checkByName(field, ".deliveries", amounts.GetDeliveries()), checkByName(field, ".pickups", amounts.GetPickups()))
}

func checkByName(parent, field string, amounts map[string]float64) error {
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		if err := cmp.Or(CheckID(parent+field, name), checkAmount(parent+field, "."+name, amounts[name])); err != nil {
			return err
		}
	}
	return nil
}

func checkAmount(parent, field string, amount float64) error {
	if amount >= 0 && amount <= maxAmount {
		return nil
	}
	return invalid(parent+field, "must be from 0 to %g, not %v", maxAmount, amount)
}
