package io.pims.lab.trace;

import io.pims.client.Vector;

/** Turns degrees on the WGS 84 ellipsoid into Earth-centred metres, which have no seam or pole. */
final class Wgs84 {
  private static final double EQUATORIAL_RADIUS_METRES = 6_378_137;
  private static final double FLATTENING = 1 / 298.257223563;
  private static final double ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

  private Wgs84() {}

  static Vector earthCentred(
      double latitudeDegrees, double longitudeDegrees, double altitudeMetres) {
    double latitude = Math.toRadians(latitudeDegrees);
    double longitude = Math.toRadians(longitudeDegrees);
    double sine = Math.sin(latitude);
    double normal = EQUATORIAL_RADIUS_METRES / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
    double fromAxis = (normal + altitudeMetres) * Math.cos(latitude);
    return Vector.of(
        fromAxis * Math.cos(longitude),
        fromAxis * Math.sin(longitude),
        (normal * (1 - ECCENTRICITY_SQUARED) + altitudeMetres) * sine);
  }
}
