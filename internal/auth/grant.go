// Package auth signs and verifies the bearer tokens that say who a caller is and
// what it may do.
package auth

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/restockd/restock/internal/fault"
)

// Role says which services a caller may use.
type Role string

// A driver may ask for decisions and policies; a planner may do everything.
const (
	Driver  Role = "driver"
	Planner Role = "planner"
)

// DefaultFleet is the only fleet of a server that asks for no tokens.
const DefaultFleet = "default"

const maxFleetBytes = 128

// Grant is what a token allows.
type Grant struct {
	Fleet string
	Role  Role
	// Routes, unless nil, are the only routes allowed. An empty list allows none.
	Routes []string
	// Subject names the holder, if the token does.
	Subject string
	// Expiry is zero for a caller that needs no token.
	Expiry time.Time
}

// Includes reports whether a role may do all that another may.
func (r Role) Includes(other Role) bool { return r == other || r == Planner }

// Covers reports whether the grant extends to a route.
func (g *Grant) Covers(routeID string) bool {
	return g.Routes == nil || slices.Contains(g.Routes, routeID)
}

// CheckRoute is Covers with the error that a caller gets. That error is the same
// whether or not the route exists.
func (g *Grant) CheckRoute(routeID string) error {
	if g.Covers(routeID) {
		return nil
	}
	return fault.RouteDenied.Errorf("the token does not allow route %.140q", routeID)
}

// CheckFleet refuses what cannot be a fleet's name.
func CheckFleet(fleet string) error {
	switch {
	case fleet == "":
		return errors.New("a fleet is required")
	case len(fleet) > maxFleetBytes:
		return fmt.Errorf("a fleet's name has at most %d bytes", maxFleetBytes)
	case !utf8.ValidString(fleet) || strings.ContainsFunc(fleet, unicode.IsControl):
		return errors.New("a fleet's name must be text without control characters")
	}
	return nil
}
