package dev.maynard.adapters.jdbc.internal.handle;

import dev.maynard.adapters.jdbc.internal.session.Loan;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.sql.SQLException;

/** The streams of a large object, which talk to the server as they are read and written. */
final class GatedStreams {
    private final Loan loan;

    private GatedStreams(Loan loan) {
        this.loan = loan;
    }

    /** Puts a stream behind the loan's gate. Anything else is returned as it is. */
    static Object guard(Loan loan, Object result) {
        if (!(result instanceof Closeable)) return result;
        GatedStreams gated = new GatedStreams(loan);
        if (result instanceof InputStream in) return gated.input(in);
        if (result instanceof OutputStream out) return gated.output(out);
        if (result instanceof Reader in) return gated.reader(in);
        return result instanceof Writer out ? gated.writer(out) : result;
    }

    private InputStream input(InputStream in) {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                return count(in::read);
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return count(() -> in.read(bytes, offset, length));
            }

            @Override
            public void close() throws IOException {
                if (!loan.isShut()) pass(in);
            }
        };
    }

    private Reader reader(Reader in) {
        return new Reader() {
            @Override
            public int read(char[] characters, int offset, int length) throws IOException {
                return count(() -> in.read(characters, offset, length));
            }

            @Override
            public void close() throws IOException {
                if (!loan.isShut()) pass(in);
            }
        };
    }

    private OutputStream output(OutputStream out) {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                pass(() -> out.write(value));
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                pass(() -> out.write(bytes, offset, length));
            }

            @Override
            public void flush() throws IOException {
                pass(out::flush);
            }

            @Override
            public void close() throws IOException {
                pass(out);
            }
        };
    }

    private Writer writer(Writer out) {
        return new Writer() {
            @Override
            public void write(char[] characters, int offset, int length) throws IOException {
                pass(() -> out.write(characters, offset, length));
            }

            @Override
            public void flush() throws IOException {
                pass(out::flush);
            }

            @Override
            public void close() throws IOException {
                pass(out);
            }
        };
    }

    private void pass(Closeable step) throws IOException {
        count(() -> {
            step.close();
            return 0;
        });
    }

    private int count(Transfer transfer) throws IOException {
        try {
            loan.enter(null);
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
        try {
            return transfer.run();
        } catch (IOException e) {
            loan.failed(e.getCause() instanceof SQLException error ? error : new SQLException(e));
            throw e;
        } finally {
            loan.leave();
        }
    }

    private interface Transfer {
        int run() throws IOException;
    }
}
