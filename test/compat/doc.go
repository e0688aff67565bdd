// Package compat holds the gates for the two promises: programs written against a
// release keep working, and the files that it wrote keep opening.
//
// Each folder under testdata is named for a released commit, and holds what that
// release offered and wrote. The gates read only those files, so they work in a
// checkout without history. Where the commit is at hand, its binary also drives a
// day against today's server.
//
// To add a release, make its folder, put route files under routes, and run
//
//	make baseline RELEASE=COMMIT
package compat
