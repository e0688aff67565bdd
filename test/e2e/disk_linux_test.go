package e2e

import (
	"strings"
	"testing"

	"golang.org/x/sys/unix"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// limitFiles makes the server's writes fail past a size, as on a full disk.
func (s server) limitFiles(bytes uint64) {
	var limit unix.Rlimit
	must(s.t, unix.Prlimit(s.Pid, unix.RLIMIT_FSIZE, nil, &limit))
	limit.Cur = min(bytes, limit.Max)
	must(s.t, unix.Prlimit(s.Pid, unix.RLIMIT_FSIZE, &limit, nil))
}

func TestFileThatCannotBeWritten(t *testing.T) {
	t.Parallel()
	store := newFile(t)
	s := serve(t, store)
	s.put(marked("a", 1))

	s.limitFiles(0)
	s.refusesPuts("disk")
	if err := s.DeleteRoute(bounded(t), "a"); status.Code(err) != codes.Unavailable {
		t.Errorf("a delete gave %v, want UNAVAILABLE", err)
	}
	s.serves("a", 0, 1)
	s.comesToShow("restock_store_writable 0")
	eventually(t, "the cause is logged", func() bool { return strings.Contains(s.Log(), "disk I/O error") })

	s.limitFiles(unix.RLIM_INFINITY)
	s.put(marked("a", 2))
	s.comesToShow("restock_store_writable 1")
	s.Kill()
	s = serve(t, store)
	s.serves("a", 1, 1)
	s.serves("a", 2, 2)
	s.serves("a", 0, 2)
}
