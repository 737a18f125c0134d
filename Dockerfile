FROM debian:bookworm-slim AS build
WORKDIR /source
COPY scripts/install-packages scripts/
RUN scripts/install-packages build certificates
COPY . .
RUN meson setup build -Dpools=enabled -Dtests=disabled -Dwerror=true \
 && ninja -C build rightsize \
 && scripts/collect-runtime build/rightsize /runtime

# Only the program and what it loads: no shell, no package manager, nothing to write to.
FROM scratch
COPY --from=build /runtime /
USER 65532:65532
ENV PATH=/usr/bin RIGHTSIZE_HOST=0.0.0.0
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s CMD ["rightsize", "health"]
ENTRYPOINT ["rightsize"]
CMD ["serve"]
