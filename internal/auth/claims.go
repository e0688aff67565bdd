package auth

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/restockd/restock/internal/fault"
)

// Claims says where a token holds each part of its grant: in the claim of exactly
// that name, or else down a path with dots. Empty names are those of [DefaultClaims].
type Claims struct {
	Fleet, Role, Routes string
}

// DefaultClaims are the names in restock's own tokens.
var DefaultClaims = Claims{Fleet: "fleet", Role: "role", Routes: "routes"}

// AreDefault reports whether no claim has another name than in restock's own tokens.
func (c Claims) AreDefault() bool { return c.orDefault() == DefaultClaims }

func (c Claims) orDefault() Claims {
	return Claims{cmp.Or(c.Fleet, DefaultClaims.Fleet), cmp.Or(c.Role, DefaultClaims.Role), cmp.Or(c.Routes, DefaultClaims.Routes)}
}

func (c Claims) grant(claims map[string]any) (grant Grant, err error) {
	fleets, ok := texts(find(claims, c.Fleet))
	if fleets = slices.Compact(fleets); !ok || len(fleets) != 1 {
		return grant, fault.TokenInvalid.Errorf("the token must name one fleet in its claim %q", c.Fleet)
	}
	grant.Fleet = fleets[0]

	switch roles, _ := texts(find(claims, c.Role)); {
	case slices.Contains(roles, string(Planner)):
		grant.Role = Planner
	case slices.Contains(roles, string(Driver)):
		grant.Role = Driver
	default:
		return grant, fault.RoleDenied.Errorf("the token must have the role %q or %q in its claim %q", Driver, Planner, c.Role)
	}

	// A restriction that cannot be read must not be taken for none.
	if grant.Routes, ok = texts(find(claims, c.Routes)); !ok {
		return grant, fault.TokenInvalid.Errorf("the token's claim %q must be a route's id or a list of them", c.Routes)
	}
	grant.Subject, _ = claims["sub"].(string)
	return grant, nil
}

// find returns a claim, or nil. Any step of a path may have dots in its own name, as a
// URL has, or a Keycloak client's id; the longest name that leads somewhere wins.
func find(claims map[string]any, path string) any {
	if value, ok := claims[path]; ok {
		return value
	}
	for dot := len(path) - 1; dot > 0; dot-- {
		if path[dot] != '.' {
			continue
		}
		if inner, ok := claims[path[:dot]].(map[string]any); ok {
			if value := find(inner, path[dot+1:]); value != nil {
				return value
			}
		}
	}
	return nil
}

// texts reads a string, a number or a list of them; nil only for an absent claim.
// It reports whether there was nothing else.
func texts(claim any) (all []string, ok bool) {
	if claim == nil {
		return nil, true
	}
	items, isList := claim.([]any)
	if !isList {
		items = []any{claim}
	}
	all = make([]string, 0, len(items))
	for _, item := range items {
		switch item := item.(type) {
		case string:
			all = append(all, item)
		case json.Number:
			all = append(all, item.String())
		}
	}
	return all, len(all) == len(items)
}
