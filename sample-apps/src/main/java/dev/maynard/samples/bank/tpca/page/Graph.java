package dev.maynard.samples.bank.tpca.page;

/**
 * One of the four graphs that TPC-A asks for.
 *
 * @param name of its file, without {@code .svg}
 * @param svg a whole document, which can also stand inside a page
 */
record Graph(String name, String title, String caption, String svg) {}
