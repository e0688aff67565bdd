// Package journal measures how many events a second the server makes durable, on each
// store. "make bench-journal" runs it.
//
// Each of 500 vehicles sends one event a call, with its advice, and the next as soon as that
// is acknowledged. A day has 80 events. Server, database and vehicles share the machine's
// cores. The stores are under $TMPDIR, which must be a real disk, or durability costs nothing.
package journal
