//go:build !linux

package testenv

import "os/exec"

// runUnprivileged has nothing to do where tests are not run as root.
func runUnprivileged(*exec.Cmd) error { return nil }
