package gate

import (
	"fmt"
	"runtime/debug"
	"strings"

	"google.golang.org/grpc/codes"

	"github.com/restockd/restock/internal/fault"
)

// maxErrorText keeps an error within the 8 KiB that many clients allow for
// trailers, where it stands twice, in percent and in base64 encoding.
const maxErrorText = 1024

var errInternal = fault.From(fault.Internal.Errorf("internal error; the server's log has the cause"))

// Public returns an error as a caller may see it: short, valid text, and with the
// cause of an unexpected one in the log instead.
func (g *Gate) Public(err error) *fault.Error {
	failure := *fault.From(err)
	if failure.Code == codes.Unknown {
		g.Log.Error("unexpected error", "error", err)
		return errInternal
	}
	failure.Message, failure.Field = Clip(failure.Message, maxErrorText), Clip(failure.Field, maxErrorText/4)
	return &failure
}

// Recover turns a panic into an error. Each goroutine that a handler starts must defer it.
func (g *Gate) Recover(err *error) {
	if cause := recover(); cause != nil {
		g.Metrics.Panics.Inc()
		g.Log.Error("panic", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
		*err = errInternal
	}
}

// Clip cuts text to about limit bytes of valid UTF-8.
func Clip(text string, limit int) string {
	if len(text) > limit {
		text = text[:limit] + "…"
	}
	return strings.ToValidUTF8(text, "")
}
