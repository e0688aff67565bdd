package gate

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
)

// MaxIDBytes bounds a route's id.
const MaxIDBytes = 128

// Key is the only way from a request's route id to the store, so that the fleet
// always comes from the token. A missing id is an error of the given kind.
func (c *Call) Key(routeID string, invalid fault.Kind) (policystore.Key, error) {
	if routeID == "" {
		return policystore.Key{}, invalid.Fieldf("route_id", "is required")
	}
	if err := c.CheckRoute(routeID); err != nil {
		return policystore.Key{}, err
	}
	if !CouldBeID(routeID) {
		return policystore.Key{}, fault.RouteNotFound.Fieldf("route_id", "there is no route %.140q", routeID)
	}
	return policystore.Key{Fleet: c.Fleet, Route: routeID}, nil
}

// CouldBeID reports whether a route could have the id.
func CouldBeID(id string) bool { return len(id) <= MaxIDBytes && IsPlainText(id) }

// IsPlainText keeps from the database what it would fail on, as if it were away.
func IsPlainText(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, unicode.IsControl)
}
