package parallel

import "testing"

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "out of range" {
			t.Errorf("recovered %v", cause)
		}
	}()
	// The caller's task waits, so the other one must be a worker's.
	started := make(chan struct{})
	_ = Each(t.Context(), 2, 2, func(worker, _ int) {
		if worker == 0 {
			<-started
			return
		}
		close(started)
		panic("out of range")
	})
}
