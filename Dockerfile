FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/chainwright
COPY . /source
# The build fetches its own Node, and puts the dashboard into the package.
RUN /opt/chainwright/bin/pip install --no-cache-dir -c /source/constraints.txt /source

FROM python:3.11-slim-bookworm
COPY --from=build /opt/chainwright /opt/chainwright
RUN useradd --create-home --uid 10001 chainwright \
    && install -d -o chainwright /data /home/chainwright/kernels
USER 10001
WORKDIR /home/chainwright
ENV PATH=/opt/chainwright/bin:$PATH \
    CHAINWRIGHT_DATA=/data \
    CHAINWRIGHT_HOST=0.0.0.0 \
    NUMBA_CACHE_DIR=/home/chainwright/kernels \
    PYTHONUNBUFFERED=1
# Compiled now, so that a new worker solves at once. On another kind of processor it compiles again.
RUN chainwright compile
EXPOSE 8000
CMD ["chainwright", "serve"]
