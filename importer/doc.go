// Package importer turns the files that a fleet already has into routes and visits.
//
// [Stops] reads a spreadsheet of stops, [VRPLIB] and [VROOM] read an optimiser's plan, and
// [Visits] reads logs of past visits. Each takes files from disk ([Path]) or from memory
// ([Bytes]), and returns a report of how it read them, also when it fails.
//
// One rule governs them all. What a file settles is read, and the report says how. What it
// leaves open is an error that names the place, and the option that settles it.
package importer
