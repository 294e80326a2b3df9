package io.pims.cli.match;

import io.pims.match.RegionMatcher;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Executor;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The values of {@code --algorithm}. */
enum Algorithm {
  TILED_CLT,
  CLT,
  RECURSIVE_SORT,
  SORT,
  GRID,
  BRUTE;

  RegionMatcher matcher(Executor cores) {
    return switch (this) {
      case TILED_CLT -> RegionMatcher.tiledClt();
      case CLT -> RegionMatcher.clt();
      case RECURSIVE_SORT -> RegionMatcher.recursiveSort(cores);
      case SORT -> RegionMatcher.sort();
      case GRID -> RegionMatcher.grid();
      case BRUTE -> RegionMatcher.bruteForce();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Replaces picocli's enum converter, whose error also lists the constants' Java names. */
  static final class Converter implements ITypeConverter<Algorithm> {
    @Override
    public Algorithm convert(String text) {
      return Arrays.stream(values())
          .filter(algorithm -> algorithm.toString().equalsIgnoreCase(text))
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "must be one of " + Arrays.toString(values()) + ", got '" + text + "'"));
    }
  }
}
