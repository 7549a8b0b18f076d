/** Physical constants, from the IERS Conventions (2010), table 1.1 and section 9.4, unless noted. Portable, so none is an integer. */

export const SPEED_OF_LIGHT_M_S = 299_792_458.0;
export const EARTH_GM_M3_S2 = 3.986004418e14;
/** The WGS 84 value, as in IS-GPS-200. */
export const EARTH_ROTATION_RAD_S = 7.2921151467e-5;
/** GRS 80. */
export const EARTH_SEMI_MAJOR_AXIS_M = 6_378_137.0;
export const EARTH_FLATTENING = 1 / 298.257222101;
/** IAU 2012. */
export const ASTRONOMICAL_UNIT_M = 149_597_870_700.0;

/** First-order ionospheric group delay in metres is this, times TEC in TECU, over the frequency squared. */
export const IONOSPHERE_M_HZ2_PER_TECU = 40.308e16;

export const RAD_PER_DEG = Math.PI / 180;
export const RAD_PER_ARCSEC = RAD_PER_DEG / 3600;
export const RAD_PER_MAS = RAD_PER_ARCSEC / 1000;
export const M_PER_NS = SPEED_OF_LIGHT_M_S * 1e-9;
