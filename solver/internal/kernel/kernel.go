// Package kernel holds the solver's two inner loops: [MulAdd] takes expectations,
// and [Sweep] compares choices. Each has vector code for amd64 and a plain Go twin.
package kernel

// The shape of a Tile. Its sums fill half of the AVX-512 registers.
const (
	Rows = 8
	Cols = 16
)
