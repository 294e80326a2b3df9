# Needs omniORB. On Debian: apt-get install g++ make omniidl libomniorb4-dev
IDL := ../../../idl/src/main/idl/pims.idl
OUT := target
CXXFLAGS := -std=c++17 -Wall
LDLIBS := -lomniORB4 -lomnithread -pthread

$(OUT)/meet: meet.cpp $(OUT)/pimsSK.cc
	$(CXX) $(CXXFLAGS) -I$(OUT) $^ $(LDLIBS) -o $@

$(OUT)/pimsSK.cc: $(IDL)
	mkdir -p $(OUT)
	omniidl -bcxx -C$(OUT) $<
