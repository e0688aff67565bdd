// Package soak kills a server with SIGKILL while it stores routes, day revisions and
// events, again and again, on each store. After each kill a new server must hold all
// that was acknowledged, and nothing that is half written.
//
// "go test" kills it a few times, and "make soak" 1,000 times.
package soak
