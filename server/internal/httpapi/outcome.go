package httpapi

import (
	"net/http"
	"time"
)

// outcome is the response to one call. It carries a handler's error back out to the
// gate, which must see it before the caller does, and times the write from its start.
type outcome struct {
	http.ResponseWriter
	timeout time.Duration
	err     error
}

func (o *outcome) Write(data []byte) (int, error) {
	o.setDeadline(time.Now().Add(o.timeout))
	return o.ResponseWriter.Write(data)
}

// Flush ends one message of a stream, which may then be quiet for as long as it likes.
func (o *outcome) Flush() {
	_ = http.NewResponseController(o.ResponseWriter).Flush() // a lost link also ends the request's context
	o.setDeadline(time.Time{})
}

func (o *outcome) setDeadline(deadline time.Time) {
	_ = http.NewResponseController(o.ResponseWriter).SetWriteDeadline(deadline) // fails only if the link is gone
}

func fail(w http.ResponseWriter, err error) {
	if response, guarded := w.(*outcome); guarded {
		response.err = err
	} else {
		writeError(w, err)
	}
}
