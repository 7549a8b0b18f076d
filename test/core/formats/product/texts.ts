/** Invented files of the formats that zerodiff reads but does not write. */

export const DCB = `CODE'S MONTHLY GNSS P1-P2 DCB SOLUTION, YEAR 2021, MONTH 03      04-APR-21 06:45
--------------------------------------------------------------------------------

DIFFERENTIAL (P1-P2) CODE BIASES FOR SATELLITES AND RECEIVERS:

PRN / STATION NAME        VALUE (NS)  RMS (NS)
***   ****************    *****.***   *****.***
G05                          -3.125       0.011
R24                          12.500       0.022
G     NORD 12345M001        -11.250       0.033
`;

const finalsRow = (date, mjd, flag, x, ut1, lod) =>
  `${date} ${mjd}.00 ${flag} ${x} 0.000020  0.400000 0.000020  ${flag}${ut1} 0.0000040 ${lod} 0.0030  ` +
  `${flag}     0.210    0.100    -0.150    0.100`;
export const FINALS = `${finalsRow("161230", 57752, "I", " 0.083000", "-0.4070000", " 0.9000")}
${finalsRow("161231", 57753, "I", " 0.081000", "-0.4080000", "       ")}
${finalsRow("17 1 1", 57754, "P", " 0.079000", " 0.5910000", "       ")}
17 1 2 57755.00
`;

export const SSC = `          TESTFRAME STATION POSITIONS AT EPOCH 2015.0 AND VELOCITIES

DOMES NB. SITE NAME        TECH. ID.        X/Vx       Y/Vy         Z/Vz         Sigmas            SOLN  DATA_START   DATA_END
------------------------------------------------------------------------------------------------------------------------------
12345M001 North (old pier) GNSS NORD  4100200.1250   700300.5000  4820400.7500 0.0006 0.0007 0.0008  1 00:000:00000 12:100:43200
12345M001                                  -.01300       0.01700       0.01000 .00003 .00004 .00004
12345M001 North (old pier) GNSS NORD  4100200.1350   700300.5000  4820400.7500 0.0006 0.0007 0.0008  2 12:100:43200 00:000:00000
12345M001                                  -.01300       0.01700       0.01000 .00003 .00004 .00004
54321M002 South            GNSS SUED -4050100.2500  4210200.3750 -2545300.6250 0.0010 0.0010 0.0010
54321M002                                  -.03900       -.00500       0.05400 .00003 .00004 .00004
`;

export const POST_SEISMIC = ` NORD  A 12345M001 12:100:43200 E 3  120.50  0.5000  -30.25  0.0750     GPS
                                N 0
                                U 1   -9.50  1.2500
 SUED  A 54321M002 98:010:00060 E 0                                     GPS
                                N 4   20.00  2.5000    5.00  0.2500
                                U 2    4.00  0.3000
`;

export const METADATA = `%=SNX 2.02 TST 21:073:00000 TST 00:000:00000 00:000:00000 C 00000 0
+SATELLITE/IDENTIFIER
*SVN_ COSPAR ID SatCat Block__________ Comment
 G035 1993-054A  22779 GPS-IIA         Retired
 G050 2009-043A  35752 GPS-IIR-M
 R730 2009-070A  36111 GLO-M
-SATELLITE/IDENTIFIER
+SATELLITE/PRN
 G035 1993:242:00000 2009:159:86399 G05
 G050 2009:229:00000 0000:000:00000 G05
 R730 2010:001:00000 0000:000:00000 R01
-SATELLITE/PRN
+SATELLITE/FREQUENCY_CHANNEL
 R730 2009:348:00000 2010:060:86399  -4 first
 R730 2010:061:00000 0000:000:00000   1
-SATELLITE/FREQUENCY_CHANNEL
+SATELLITE/MASS
 G050 2009:229:00000 0000:000:00000  1100.000
-SATELLITE/MASS
+SATELLITE/TX_POWER
 G050 2009:229:00000 0000:000:00000  150
-SATELLITE/TX_POWER
%ENDSNX
`;

export const OLD_TROPOSPHERE = `%=TRO 0.01 TST 21:074:00000 TST 21:073:00000 21:074:00000 P  NORD
+TROP/DESCRIPTION
 ELEVATION CUTOFF ANGLE                             7
 TROP MAPPING FUNCTION         WET GMF
 SOLUTION_FIELDS_1             TROTOT STDDEV TGNTOT STDDEV TGETOT STDDEV
-TROP/DESCRIPTION
+TROP/STA_COORDINATES
 NORD  A    1 P  4100200.125   700300.500  4820400.750 IGS20  TST
-TROP/STA_COORDINATES
+TROP/SOLUTION
*SITE ____EPOCH___ TROTOT STDDEV  TGNTOT STDDEV  TGETOT STDDEV
 NORD 21:073:00000 2345.6    1.5  -0.450  0.200   0.780  0.300
 NORD 21:073:00300 2346.7    1.4  -0.440  0.200   0.770  0.300
-TROP/SOLUTION
%=ENDTRO
`;

export const ORBEX = `%=ORBEX  0.09
%%
+FILE/DESCRIPTION
 CREATED_BY          TST
 TIME_SYSTEM         GPS
 FRAME_TYPE          ECEF
-FILE/DESCRIPTION
+EPHEMERIS/DATA
## 2021 03 14 00 00 00.000000000000   2
 ATT G05              4  0.5000000000000000 -0.5000000000000000  0.5000000000000000  0.5000000000000000
 ATT E36              4  0.6000000000000000  0.0000000000000000 -0.8000000000000000  0.0000000000000000
## 2021 03 14 00 00 30.000000000000   1
 ATT E36              4  0.8000000000000000  0.0000000000000000 -0.6000000000000000  0.0000000000000000
-EPHEMERIS/DATA
%END_ORBEX
`;

export const SITE_LOG = `     NORD00NOR Site Information Form (site log v2.0)

1.   Site Identification of the GNSS Monument

     Site Name                : North
     Nine Character ID        : NORD00NOR
     IERS DOMES Number        : 12345M001
     Date Installed           : 1999-01-01

3.   GNSS Receiver Information

3.1  Receiver Type            : TEST RECEIVER 4
     Serial Number            : 11
     Firmware Version         : 2.9
     Date Installed           : 2010-05-06
     Date Removed             : (CCYY-MM-DDThh:mmZ)

3.2  Receiver Type            : TEST RECEIVER 5
     Serial Number            : 12
     Firmware Version         : 5.2.0
     Date Installed           : 2021-03-14T09:30Z
     Date Removed             : CCYY-MM-DDThh:mmZ
     Additional Information   : Replaces 3.1
                              : Date Installed : see above

3.x  Receiver Type            : (A20)
     Date Installed           : (CCYY-MM-DDThh:mmZ)

4.   GNSS Antenna Information

4.1  Antenna Type             : TESTANT.R4
     Serial Number            : 7259
     Marker->ARP Up Ecc. (m)  : 001.2345 m
     Marker->ARP North Ecc(m) :  -0.0020
     Marker->ARP East Ecc(m)  : (F8.4)
     Antenna Radome Type      : DOME
     Date Installed           : 06-MAY-2010 12:00 UT
     Date Removed             : 2022-01-01T00:00Z

4.x  Antenna Type             : (A20)

5.   Surveyed Local Ties
`;
