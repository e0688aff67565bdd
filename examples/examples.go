// Package examples holds the example routes that "restock demo" serves.
package examples

import "embed"

// FS holds one route file for each example, named after the route's id.
//
//go:embed *.yaml
var FS embed.FS
