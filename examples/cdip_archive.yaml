# One deployment of a Waverider buoy from the public archive of the Coastal Data Information
# Program (Scripps Institution of Oceanography). It is large, and is downloaded once, into
# results/downloads. Add #sha256=... to the address to pin the file's content.

campaigns:
  cdip_430:
    files: https://thredds.cdip.ucsd.edu/thredds/fileServer/cdip/archive/430p1/430p1_d02.nc
