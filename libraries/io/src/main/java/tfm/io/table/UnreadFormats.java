package tfm.io.table;

import java.util.Map;
import java.util.regex.Pattern;
import tfm.core.InputException;

/** Formats that people bring and that are not read: how each begins, and the way out. */
final class UnreadFormats {
    private static final String EDGES = "; list its edges in a table of from, to and a value";

    private static final Map<String, String> BINARY = Map.of(
            "MATLAB 7\\.3", "this .mat file is HDF5, which is not read; in MATLAB, save it with -v7",
            "\\x89HDF",
                    "this is HDF5 or NetCDF-4, which is not read; load it with pandas.read_hdf, h5py or xarray, and save it as Parquet or .npy",
            "CDF[\\x01\\x02\\x05]",
                    "this is NetCDF, which is not read; load it with xarray, and save it as Parquet or .npy",
            "\\x80[\\x02-\\x05]|\\([ld]p[01]\\r?\\n|cnumpy\\.",
                    "this is a Python pickle, which is not read, since loading one can run code; load it in Python, and save it as CSV or .npy",
            "\\xD0\\xCF\\x11\\xE0", "this is an old or encrypted Excel workbook; save it as .xlsx without a password",
            "ARROW1|FEA1", "this is Arrow's Feather format, which is not read; save it as Parquet",
            "SQLite format 3", "this is an SQLite database or a GeoPackage, which is not read; export the table as CSV",
            "RD[XA][23]\\n|X\\n\\x00\\x00", "this is R's own format, which is not read; save the table with write.csv",
            ".{344}n[+i]1\\x00|.{4}n\\+2\\x00",
                    "this is a NIfTI or CIFTI image, which is not read; extract each region's time series, for example with nilearn",
            "BZh[1-9]1AY|\\xFD7zXZ|\\x28\\xB5\\x2F\\xFD|7z\\xBC\\xAF",
                    "this file is compressed, and only gzip is read; unpack it first");

    private static final Map<String, String> TEXT = Map.of(
            "\\s*(\\{\\s*\"|\\[\\s*[\\[{])",
            "the file is JSON, which is not read; save the table as CSV or Parquet",
            "\\s*(<\\?xml|<!DOCTYPE|<graphml)",
            "the file is XML, such as GraphML, which is not read" + EDGES,
            "%%MatrixMarket",
            "the file is in the Matrix Market format, which is not read; save the matrix as .npy or .mat",
            "(?i)(.{0,9999}\\n)?\\s*\\[(JUNCTIONS|PIPES|CONDUITS)]",
            "this is an input file of EPANET or SWMM, which is not read; copy the id and the two nodes of each pipe into a table of name, from and to",
            "\\s*<NUMBER OF",
            "this is a TNTP file, which is not read" + EDGES,
            "(?i)\\s*(\\*Vertices|graph\\s*\\[)",
            "this is a graph in Pajek's format or GML, which is not read" + EDGES);

    private UnreadFormats() {}

    /** Takes the first bytes, each as a character. */
    static void checkBytes(String start) {
        check(BINARY, start);
    }

    static void checkText(String start) {
        check(TEXT, start);
    }

    private static void check(Map<String, String> formats, String start) {
        formats.forEach((mark, message) -> {
            if (Pattern.compile(mark, Pattern.DOTALL).matcher(start).lookingAt()) {
                throw new InputException(message);
            }
        });
    }
}
