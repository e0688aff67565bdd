# The schema's TypeScript types. Paths are from the repository's top folder.
version: v2
clean: true
plugins:
  - local: tools/js/node_modules/.bin/protoc-gen-es
    out: server/web/src/gen
    opt: target=ts
