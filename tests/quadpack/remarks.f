C     A driver's warning names the argument at fault.
      implicit double precision (a-h,o-z)
      parameter (l = 50)
      dimension w(4*l+600), iw(4*l), p(3)
      external fexp, fhalf
      data p /2d0, 0d0, 0d0/
      t = 1d-6
      call dqags(fexp,0d0,1d0,t,t,r,e,n,ier,l,0,last,iw,w)
      call dqag(fexp,0d0,1d0,t,t,1,r,e,n,ier,0,4*l,last,iw,w)
      call dqagi(fexp,0d0,1,0d0,1d-20,r,e,n,ier,l,4*l,last,iw,w)
      call dqagp(fexp,0d0,1d0,3,p,t,t,r,e,n,ier,2*l,4*l,last,iw,w)
      call dqawo(fexp,0d0,1d0,1d0,3,t,t,r,e,n,ier,2*l,21,4*l+525,last,
     &    iw,w)
      call dqawf(fexp,0d0,1d0,1,t,r,e,n,ier,2,lst,2*l,21,4*l+525,iw,w)
      call dqaws(fexp,0d0,1d0,0d0,-1d0,1,t,t,r,e,n,ier,l,4*l,last,iw,w)
      call dqawc(fexp,0d0,1d0,1d0,t,t,r,e,n,ier,l,4*l,last,iw,w)
      call dqags(fhalf,0d0,1d0,t,t,r,e,n,ier,l,4*l,last,iw,w)
      end
