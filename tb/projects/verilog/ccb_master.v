`timescale 1ns / 1ps

// A CCB master with CL idling low. Each tick of `clk` is half a bit, so 500 kHz gives 250 kbit/s.
module ccb_master (
    input  wire        clk,
    input  wire        start,    // High for one tick while `busy` is low
    input  wire [ 7:0] address,
    input  wire [ 6:0] length,   // Data bits, 1 to 64
    input  wire [63:0] tx,       // Bit 0 goes first
    output reg  [63:0] rx,       // DO at each rise of CL, the first in bit 0
    output wire        busy,
    output reg         ce,
    output reg         cl,
    output reg         di,
    input  wire        dout
);
  localparam IDLE = 3'd0, CL_LOW = 3'd1, CL_HIGH = 3'd2, TURN_CE = 3'd3;

  reg [ 2:0] state;
  reg [71:0] bits;
  reg [ 6:0] left;
  reg [ 5:0] taken;

  initial {state, ce, cl, di, rx} = 0;
  assign busy = state != IDLE;

  always @(posedge clk)
    case (state)
      IDLE:
      if (start) begin
        {bits, left, taken, rx} <= {tx, address, 7'd8, 6'd0, 64'd0};
        state <= CL_LOW;
      end
      CL_LOW: begin
        cl <= 0;
        if (left != 0) {bits, di} <= {1'b0, bits};
        state <= left != 0 ? CL_HIGH : TURN_CE;
      end
      CL_HIGH: begin
        cl   <= 1;
        left <= left - 1;
        if (ce) {rx[taken], taken} <= {dout, taken + 6'd1};
        state <= CL_LOW;
      end
      default: begin  // CE rises after the address, and falls after the data
        ce    <= !ce;
        left  <= length;
        state <= ce ? IDLE : CL_LOW;
      end
    endcase
endmodule
