FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 RESTDAY_DATA_DIR=/data NUMBA_CACHE_DIR=/var/cache/restday

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -r /source \
    && useradd --system --uid 10001 restday \
    && install --directory --owner restday /data /var/cache/restday

USER restday
WORKDIR /data
# Compiles the solver now, and not in each new container.
RUN python -c "import solver; solver.prepare()"

VOLUME /data
EXPOSE 8000
ENTRYPOINT ["restday"]
CMD ["serve", "--host", "0.0.0.0"]
