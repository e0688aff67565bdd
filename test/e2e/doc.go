// Package e2e tests the built binary against faults: killed processes, a database
// that goes away, links that are cut or silent, a full disk and stuck clients.
// Everything runs on loopback, on servers that the tests start. They need Unix signals.
package e2e
