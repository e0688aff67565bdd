//go:build !linux

package child

import "os/exec"

// endWithParent can be had only on Linux.
func endWithParent(*exec.Cmd) {}
