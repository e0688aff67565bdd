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
