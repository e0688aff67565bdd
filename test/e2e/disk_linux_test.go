package e2e

import (
	"maps"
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
	s.cannotWrite()
	if err := s.DeleteRoute(bounded(t), "a"); status.Code(err) != codes.Unavailable {
		t.Errorf("a delete gave %v, want UNAVAILABLE", err)
	}
	s.serves("a", 0, 1)
	if got := s.wholeRevisions(); len(got) != 1 {
		t.Errorf("the store holds %v", got)
	}
	eventually(t, "the cause is logged", func() bool { return strings.Contains(s.Log(), "disk I/O error") })

	s.limitFiles(unix.RLIM_INFINITY)
	s.put(marked("a", 2))
	s.Kill()
	if got, want := serve(t, store).wholeRevisions(), (map[revision]int{{"a", 1}: 1, {"a", 2}: 2}); !maps.Equal(got, want) {
		t.Errorf("the store holds %v, want %v", got, want)
	}
}
