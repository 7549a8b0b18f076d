# LocalStack for `npm run test:localstack` and `npm run emulator -- localstack`. See docs/localstack.md.
name: zerodiff
services:
  localstack:
    # Images after 4.14.0 need LOCALSTACK_AUTH_TOKEN.
    image: ${LOCALSTACK_IMAGE:-localstack/localstack:4.13.1}
    ports:
      - "127.0.0.1:4566:4566"
    environment:
      - LOCALSTACK_AUTH_TOKEN
      - DISABLE_EVENTS=1
      - SKIP_SSL_CERT_DOWNLOAD=1
      # The functions are declared for arm64, but hold only JavaScript and WebAssembly.
      - LAMBDA_IGNORE_ARCHITECTURE=1
      - LAMBDA_RUNTIME_ENVIRONMENT_TIMEOUT=120
    volumes:
      # LocalStack starts each function in a container of its own.
      - /var/run/docker.sock:/var/run/docker.sock
