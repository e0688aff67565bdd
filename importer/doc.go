// Package importer holds no code: its folders turn the files that a fleet already
// has into routes.
//
// Three of them read a kind of plan, and each is one command: stops, vrplib and
// vroom. The rest are their parts, from the bytes upwards:
//
//	source    opens a file under a size limit; JSON with line and column
//	xlsx      streams the cells of a workbook
//	table     finds a table in CSV, TSV or xlsx, and reads its numbers and dates
//	history   tallies recorded visits, or groups them into days
//	fit       chooses a law for a tally, or for a stated mean and sd
//	legs      prices the way between two places: by matrix or by coordinates
//	tour      assembles a route and has the solver check it
//	routedir  writes a file a route, all or none
//	report    collects what the user should be told
//
// Beside them, importtest serves the tests.
//
// One rule governs them all. What a file settles is read, and the report says how;
// what it leaves open is an error that names the place and the flag that settles it.
package importer
