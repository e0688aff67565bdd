//go:build !noasm

package kernel

import "testing"

// TestOlderProcessors runs the tests on each path below this processor's best.
func TestOlderProcessors(t *testing.T) {
	avx2, avx512 := useAVX2, useAVX512
	t.Cleanup(func() { useAVX2, useAVX512 = avx2, avx512 })
	useAVX512 = false
	t.Run("without AVX-512", testMulAdd)
	t.Run("a turned product without AVX-512", TestMulTurned)
	useAVX2 = false
	t.Run("without AVX2", testMulAdd)
	t.Run("a sweep without AVX2", testSweep)
}
