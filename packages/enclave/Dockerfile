# The Nitro enclave image. From the repository's root:
#
#   docker build -f packages/enclave/Dockerfile -t lookout-enclave .
#   nitro-cli build-enclave --docker-uri lookout-enclave --output-file lookout.eif
#
# Alpine's Rust links statically, so the image holds one file and nothing else.
FROM rust:1.95-alpine AS build
RUN apk add --no-cache musl-dev
WORKDIR /src
COPY . .
RUN cargo build --locked --release -p lookout-enclave --bin lookout-enclave \
    && touch -d @0 target/release/lookout-enclave

FROM scratch
COPY --from=build /src/target/release/lookout-enclave /lookout-enclave
CMD ["/lookout-enclave"]
