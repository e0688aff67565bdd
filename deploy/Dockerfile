# `make image` builds the static binary, and then this, with bin/image as the context.
FROM scratch

COPY restock /restock
COPY --chown=65532:65532 empty /data
COPY --chown=65532:65532 empty /tmp
USER 65532:65532

# These addresses are not loopback, so the server starts only with tokens or --insecure.
ENV RESTOCK_LISTEN=:7070 RESTOCK_HTTP_LISTEN=:7071 XDG_DATA_HOME=/data
EXPOSE 7070 7071
VOLUME /data

HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["/restock", "health"]
ENTRYPOINT ["/restock"]
CMD ["serve"]
